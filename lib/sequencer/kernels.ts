// The signatures of the kernels in kernels/src/sequencer, where they are described.

export interface Kernels {
  useSegments(address: number, length: number): void;
  insertSegments(table: number, bits: number, from: number, to: number, hashes: number): number;
  moveSlots(source: number, from: number, to: number, table: number, bits: number): void;
  keySlots(table: number, from: number, to: number, counts: number, bits: number): number;
  scatterSlots(source: number, count: number, cursors: number, bits: number, target: number): void;
  sortEntries(entries: number, count: number, spare: number): void;
  useIndex(
    records: number,
    directory: number,
    directoryBits: number,
    filter: number,
    filterBits: number,
    closed: number,
  ): void;
  fillIndex(entries: number, count: number, from: number, to: number, ranks: number): number;
  nextOpenStart(rank: number): number;
  useMemo(address: number, bytes: number): void;
  findOverlaps(offers: number, ends: number, from: number, to: number, first: boolean): void;
}
