// The regions of the heap that counting passes from one step to the next.

import { align, type Heap } from "../../parallel/heap.ts";
import { TIG_BASES } from "./layout.ts";

/** A run of `count` items in the heap. */
export interface Span {
  address: number;
  count: number;
}

/** Frees spans of bytes. */
export function freeSpans(heap: Heap, spans: Span[]): void {
  const sorted = spans.toSorted((a, b) => a.address - b.address);
  for (let at = 0; at < sorted.length;) {
    const { address } = sorted[at];
    let end = address;
    do end += align(sorted[at++].count); while (sorted[at]?.address === end);
    heap.free(address, end - address);
  }
}

/** Tigs in no particular order, in spans of bytes. */
export interface Tigs {
  spans: Span[];
  count: number;
  kmers: number;
}

export function tigBytes(bases: number): number {
  return TIG_BASES + (bases + 3 >> 2) + 7 & ~7;
}
