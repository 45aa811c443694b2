// The kernels that clear reads of artefacts. ../kernels.ts gives their types.

export { countLengths, cutBases, cutReads, keep } from "./cut";
export { cutTags, tagsWithin, useTags } from "./tags";
export { cutPrimers, usePrimers } from "./primers";
export { closeRanks, dropCopies, listPairs, sampleFragments } from "./duplicates";
export {
  compareSamples,
  countSeeds,
  countStarts,
  findCommonSeed,
  movedKinds,
  neighbours,
  plainKinds,
  plainSamples,
} from "./survey";
