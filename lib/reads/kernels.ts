// The types of the kernels in lib/reads/kernels, where each is described.

/** An exported global. An address in one reads as a signed number. */
interface Variable {
  readonly value: number;
}

export interface ScanKernels {
  setLimits(titleBytes: number, lowestValidQuality: number): void;
  useSlab(address: number, bytes: number): void;
  openBatch(
    entries: number,
    hashes: number,
    nameLengths: number,
    names: number,
    tails: number,
  ): void;
  scan(from: number, end: number, fastq: boolean, most: number): number;
  stop: Variable;
  slabWanted: Variable;
  names: Variable;
  tails: Variable;
  totalBases: Variable;
  totalHoleReads: Variable;
  totalHoleBases: Variable;
  lowestQuality: Variable;
  highestQuality: Variable;
}

export interface TrimKernels {
  useAdapters(words: number, count: number, table: number): void;
  indexAdapters(): void;
  basesAt(read: number, position: number): bigint;
  findAdapter(read: number, length: number): number;
  findOverlap(a: number, aLength: number, b: number, bLength: number, confirmed: boolean): number;
  findPolyG(read: number, length: number): number;
  countUnexplained(first: number, second: number, stride: number, count: number): number;
  trimBatch(first: number, second: number, stride: number, count: number, counts: number): void;
}

/** What a worker needs to make its own instance of the kernels. */
export interface SharedKernels {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
}
