// The assembler's kernels. lib/assembler/kernels.ts gives their TypeScript signatures.

export { setK } from "./kmer";
export { cutBatch, scatter } from "./minimizers";
export { countBin, gatherSolid } from "./count";
export { touched, useTable } from "./table";
export {
  cutLinks,
  indexKmers,
  labelUnitigs,
  linkKmers,
  linkUnitigs,
  spellCircles,
  spellUnitigs,
  useKmers,
  useUnitigs,
} from "./unitigs";
export { expandUnitig, indexText, locateText, useGraph } from "./graph";
export { alignedReads, threadFragments, useThreading } from "./thread";
export { talliedBases, tallyVotes, useVotes, votesTouched } from "./vote";
export { indexBait, recruitBatch } from "./recruit";
