// How much of the heap the bins may take, and whether the later stages will fit.

import type { Heap } from "../../parallel/heap.ts";
import { RECORD_BYTES } from "./layout.ts";
import type { Spectrum } from "./spectrum.ts";

/** A pass costs one quick look at every cut, and saves touching fresh pages. */
const USUAL_PASSES = 8;
const SMALLEST_PASS_BYTES = 16 << 20;

/** The share of a tight heap that goes to the bins. The counted k-mers need the rest. */
const TIGHT_SHARE = 0.2;

/** For each solid k-mer: its share of the tigs, and later two slots of the index, and the text. */
const TIG_BYTES = 6;
const GRAPH_BYTES = 8 + 2;

/** The pileup takes about this share of what the cuts did. */
const PILEUP_SHARE = 0.5;

/** A thin sample has thousands of gaps, and closing them takes this much more, outside the heap. */
const GAP_BYTES = 18;
const GAPPY_DEPTH = 20;

/** The first bins are only a sample of all. */
const FORECAST_MARGIN = 1.05;

/** The bytes for one pass's bins, given the super-k-mers in each bin. It takes `least` of them. */
export function binBudget(heap: Heap, sizes: Float64Array, least: number): number {
  const total = sizes.reduce((a, b) => a + b) * RECORD_BYTES;
  const largest = sizes.reduce((a, b) => Math.max(a, b)) * RECORD_BYTES;
  const usual = Math.min(total, Math.max(total / USUAL_PASSES + largest, SMALLEST_PASS_BYTES));
  const bytes = Math.max(
    largest,
    least * RECORD_BYTES,
    Math.min(usual, TIGHT_SHARE * (heap.capacity - heap.used)),
  );
  return Math.ceil(bytes / RECORD_BYTES) * RECORD_BYTES;
}

/** For each base of the reads: the cuts and the first bins, and the graph of a sample at 30x. */
const CUT_BYTES = 0.24;
const USUAL_BYTES = GRAPH_BYTES / 30 + PILEUP_SHARE * CUT_BYTES;

/** Fails where not even the first pass fits, which would have told the size of the genome. */
export function requireRoomToCount(heap: Heap, bases: number): void {
  if (heap.used + CUT_BYTES * bases > heap.capacity) {
    throw heap.shortage(heap.used + USUAL_BYTES * bases);
  }
}

export interface Forecast {
  /** The heap in use before counting, and after cutting the reads. */
  floor: number;
  cutsEnd: number;
  binBytes: number;
  spectrum: Spectrum;
}

/** Fails now, with the whole need, rather than bit by bit in a later stage. */
export function requireRoom(heap: Heap, { floor, cutsEnd, binBytes, spectrum }: Forecast): void {
  const { solid, rare, histogram } = spectrum;
  const isThin =
    histogram.subarray(2, GAPPY_DEPTH).reduce((a, b) => a + b) - (rare - histogram[1]) > solid / 2;
  function need(bins: number): number {
    const later = floor + PILEUP_SHARE * (cutsEnd - floor) +
      (GRAPH_BYTES + (isThin ? GAP_BYTES : 0)) * solid;
    return Math.max(cutsEnd + bins + TIG_BYTES * solid, later);
  }
  if (need(binBytes) <= heap.capacity) return;
  // A larger heap gets larger bins, so the size to ask for allows for those.
  const larger = TIGHT_SHARE * (need(binBytes) - cutsEnd) / (1 - TIGHT_SHARE);
  throw heap.shortage(FORECAST_MARGIN * Math.max(need(binBytes), need(larger)));
}
