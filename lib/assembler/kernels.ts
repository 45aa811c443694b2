// The signatures of the kernels in lib/assembler/kernels, which documents them.

type Address = number;

export interface Kernels {
  setK(k: number): void;

  openChunks(scratch: Address): void;
  cutReads(entry: Address, stride: number, count: number): number;
  chunkOf(list: number): Address;
  chunkBytes(list: number): number;
  useMasks(work: Address): void;
  scatter(chunk: Address, cursors: Address): Address;
  countBin(records: Address, count: number, work: Address, bytes: number): number;
  gatherSolid(list: Address, count: number, cutoff: number, spectrum: Address): number;
  stringingBytes(count: number): number;
  stringKmers(list: Address, count: number): number;
  tigsAddress: WebAssembly.Global;
  tigCount: WebAssembly.Global;

  useTable(slots: Address, count: number, limit: number): void;
  useUnitigs(records: Address, text: Address, totals: Address, work: Address): void;
  indexTigs(from: Address, to: Address): void;
  linkTigs(from: Address, to: Address): void;
  cutLinks(from: Address, to: Address): number;
  spellUnitigs(from: Address, to: Address): void;
  spellCircles(from: Address, to: Address, room: number): void;
  indexEdges(from: number, to: number): void;
  linkEdges(from: number, to: number, links: Address): void;

  useGraph(text: Address, length: number, edges: Address, owners: Address): void;
  sortKmers(from: number, to: number, run: Address, work: Address): void;
  indexPart(part: number, run: Address, count: number, stride: number, work: Address): void;
  locateText(letters: Address, count: number, out: Address): void;

  beginPatch(table: Address, bits: number, tigs: Address): void;
  findNewKmers(letters: Address, length: number, counts: Address, work: Address): number;
  patchEnd: WebAssembly.Global;
  locateNeighbours(first: Address, end: Address, out: Address): number;
  extendEdge(edge: number, work: Address, recruits: number): number;
  landing: WebAssembly.Global;
  hashRead(entry: Address, work: Address): number;
  spellRead(entry: Address, flipped: boolean, out: Address): void;

  useBaitFilter(address: Address, bits: number): void;
  indexBait(baits: Address, bait: number, part: number, parts: number, work: Address): void;
  recruitBatch(
    first: Address,
    second: Address,
    stride: number,
    count: number,
    baits: Address,
    out: Address,
  ): number;

  useFragments(scratch: Address, totals: Address, minLength: number): void;
  coverWholes(edge: number, edges: number): number;
  usePhred(offset: number): void;
  alignFragments(
    first: Address,
    second: Address,
    stride: number,
    count: number,
    library: number,
    histograms: Address,
    out: Address,
  ): number;
  alignedReads(): number;
  pendingCount(): number;
  writeRun(run: Address, lists: number): number;

  useRuns(table: Address, count: number): void;
  spreadCover(bucket: number, buckets: number, cover: Address): void;
  countBucketVotes(bucket: number): number;
  linkVotes(bucket: number, work: Address): void;
  beginWalk(start: number, end: number, depths: Address): void;
  walkBucket(from: number, to: number, sites: Address, steps: Address): void;
  sitesEnd: WebAssembly.Global;
  stepsEnd: WebAssembly.Global;

  bandBytes(query: number, target: number): number;
  useBand(work: Address, longestQuery: number): void;
  setQuery(bases: Address, from: number, length: number): void;
  setUnknown(position: number): void;
  extendBand(column: number, target: Address, from: number, count: number): void;
  bestRow(column: number): number;
  bestCost(column: number): number;
  costAt(row: number, column: number): number;
  traceBand(row: number, column: number, out: Address): number;
}
