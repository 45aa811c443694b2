// The depth along each unitig, window by window, and its sudden steps.

import type { ByStrand } from "./pileup.ts";
import { PROFILE_WINDOW } from "./thresholds.ts";

/** A base at which many fragments start or stop, as at the end of a molecule or of an amplicon. */
export interface DepthStep {
  unitig: number;
  offset: number;
  /** The fragments over the base before `offset`, and over the base at it. */
  before: number;
  after: number;
  /** The forward reads that start with the base at `offset`, and the reverse ones that start before it. */
  readStarts: ByStrand;
}

/**
 * The depth along each unitig, on its forward strand. Mates that overlap count once. Within k - 1
 * bases of a linked end it sinks a little, since reads that reach no further lie on the neighbour.
 */
export interface DepthProfile {
  /** The bases of a window. A unitig's last may be shorter. */
  window: number;
  /** The windows of unitig u are those of `depths` from `starts[u]` up to `starts[u + 1]`. */
  starts: Int32Array;
  depths: Float32Array;
  /** By unitig and offset. There are none at a linked end, where reads only pass to the next unitig. */
  steps: DepthStep[];
}

/** A profile of zeros, for unitigs with the given numbers of bases. */
export function blankProfile(bases: Int32Array): DepthProfile {
  const starts = new Int32Array(bases.length + 1);
  bases.forEach((count, at) => starts[at + 1] = starts[at] + Math.ceil(count / PROFILE_WINDOW));
  const depths = new Float32Array(starts[bases.length]);
  return { window: PROFILE_WINDOW, starts, depths, steps: [] };
}
