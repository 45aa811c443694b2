// The types of the kernels in ./kernels, where each is described.

/** The address of the first entry, the bytes from one to the next, and their number. */
type Reads = [first: number, stride: number, count: number];
type Batch = [first: number, second: number, stride: number, count: number];

export interface ArtefactKernels {
  cutReads: { readonly value: number };
  cutBases: { readonly value: number };
  countLengths(...reads: [...Reads, counts: number]): number;

  countSeeds(...reads: [...Reads, counts: number]): void;
  findCommonSeed(counts: number, seed: number, least: number): number;
  countStarts(...reads: [...Reads, table: number, bits: number]): number;
  compareSamples(first: number, end: number, paired: boolean, table: number, bits: number): void;
  plainSamples: { readonly value: number };
  plainKinds: { readonly value: number };
  movedKinds: { readonly value: number };
  neighbours: { readonly value: number };

  useTags(records: number, count: number, index: number): void;
  tagsWithin(...reads: Reads): number;
  cutTags(...reads: Reads): void;

  usePrimers(slots: number, bits: number): void;
  cutPrimers(...reads: Reads): void;

  sampleFragments(...input: [...Batch, limit: number, samples: number]): number;
  listPairs(
    ...input: [...Batch, position: number, records: number, buckets: number, bits: number]
  ): void;
  dropCopies(from: number, to: number, scratch: number): void;
  closeRanks(...batch: Batch): number;
}
