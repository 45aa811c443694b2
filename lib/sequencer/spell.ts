// Step 4: writes out the chains, one after another.

import { NONE } from "./chains.ts";
import type { Matching } from "./match.ts";
import type { SortedIndex } from "./sorted_index.ts";

/** The text of all chains, and the place in it where each one ends. */
export interface Spelling {
  text: Uint8Array;
  chainEnds: Uint32Array;
}

/** From this many bases on, one call to copy them beats a loop. */
const LONG_COPY = 64;

export function spell(heap: Uint8Array, index: SortedIndex, matching: Matching): Spelling {
  const { order, chainEnds, bases } = walk(index, matching);
  const text = new Uint8Array(bases);
  let at = 0;
  for (let i = 0; i < order.length; i++) {
    const rank = order[i];
    let from = index.address(rank) + matching.chains.overlap[rank];
    const to = index.address(rank) + index.length(rank);
    if (to - from < LONG_COPY) {
      while (from < to) text[at++] = heap[from++];
    } else {
      text.set(heap.subarray(from, to), at);
      at += to - from;
    }
  }
  return { text, chainEnds };
}

/** Lists the segments in the order that they are spelled. */
function walk(
  index: SortedIndex,
  { chains: { next, overlap }, firsts, segments }: Matching,
): { order: Uint32Array; chainEnds: Uint32Array; bases: number } {
  const order = new Uint32Array(segments);
  const chainEnds = new Uint32Array(firsts.length);
  let placed = 0;
  let bases = 0;
  for (let chain = 0; chain < firsts.length; chain++) {
    for (let rank = firsts[chain]; rank !== NONE; rank = next[rank]) {
      order[placed++] = rank;
      bases += index.length(rank) - overlap[rank];
    }
    chainEnds[chain] = bases;
  }
  if (placed !== segments) throw new Error(`The chains hold ${placed} of ${segments} segments`);
  return { order, chainEnds, bases };
}

/** The text of each chain. */
export function* splitChains({ text, chainEnds }: Spelling): Generator<Uint8Array> {
  for (let i = 0; i < chainEnds.length; i++) {
    yield text.subarray(chainEnds[i - 1] ?? 0, chainEnds[i]);
  }
}
