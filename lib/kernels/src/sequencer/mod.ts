// The kernels of the exact sequencer. Their letters are IUPAC's, all in one case.

export { useSegments } from "./segments";
export { insertSegments, moveSlots } from "./dedupe";
export { keySlots, scatterSlots, sortEntries } from "./sort";
export { fillIndex, nextOpenStart, useIndex } from "./sorted_index";
export { findOverlaps } from "./search";
export { useMemo } from "./long_match";
