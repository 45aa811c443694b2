// Estimates a library's orientation and insert sizes from the mates that lie within one unitig.

import type { InsertSizes } from "../result.ts";

const MAX_INSERT = 16384;
const ORIENTATIONS = ["FR", "RF", "FF"] as const;

/** One histogram of sizes for each orientation. */
export const INSERT_CELLS = ORIENTATIONS.length * MAX_INSERT;

const MIN_PAIRS = 30;
/** The share of the pairs at each extreme that is taken for chimeras and misplaced reads. */
const TAIL = 0.001;

export interface Library extends InsertSizes {
  mean: number;
  /** The sizes that a true pair may have. */
  least: number;
  most: number;
  /** The pairs of each size. */
  sizes: Float64Array;
}

export function estimateInserts(cells: Float64Array): Library | null {
  const histograms = ORIENTATIONS.map((_, at) =>
    cells.subarray(at * MAX_INSERT, (at + 1) * MAX_INSERT)
  );
  const totals = histograms.map((histogram) => histogram.reduce((a, b) => a + b));
  const pairs = Math.max(...totals), kind = totals.indexOf(pairs), sizes = histograms[kind];
  if (pairs < MIN_PAIRS) return null;
  function quantile(share: number): number {
    let size = 0;
    for (let below = sizes[0]; below <= share * pairs;) below += sizes[++size];
    return size;
  }
  const median = quantile(0.5);
  const deviation = (quantile(0.8413) - quantile(0.1587)) / 2;
  const least = Math.max(quantile(TAIL), Math.floor(median - 5 * deviation - 10));
  const most = Math.min(quantile(1 - TAIL), Math.ceil(median + 7 * deviation + 10));

  const binWidth = Math.ceil((most + 1) / 150);
  const histogram = new Array<number>(Math.floor(most / binWidth) + 1).fill(0);
  let sum = 0, count = 0;
  for (let size = 0; size <= most; size++) {
    histogram[Math.floor(size / binWidth)] += sizes[size];
    sum += size * sizes[size];
    count += sizes[size];
  }
  const orientation = ORIENTATIONS[kind];
  return {
    orientation,
    median,
    deviation,
    histogram,
    binWidth,
    mean: sum / count,
    least,
    most,
    sizes,
  };
}
