// The regions of the heap that counting passes from one step to the next.

import { TIG_BASES } from "./layout.ts";

/** A run of `count` items in the heap. */
export interface Span {
  address: number;
  count: number;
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
