// How much of the heap the bins may take, and whether the later stages will fit.

import { sum } from "../../numbers.ts";
import type { Heap } from "../../parallel/heap.ts";
import type { Job } from "../job.ts";
import { readsBelow } from "../read_lengths.ts";
import { CUT_BYTES, LIST_BINS, LISTS, MINIMIZER_BASES, RECORD_BYTES } from "./layout.ts";
import type { Spectrum } from "./spectrum.ts";

/** A pass takes one list of cuts, unless those are so small that the waits between passes would count. */
const SMALLEST_PASS_BYTES = 8 << 20;

/** The share of a tight heap that goes to the bins. The counted k-mers need the rest. */
const TIGHT_SHARE = 0.2;

/** For each solid k-mer: its share of the tigs, and later two slots of the index, and the text. */
const TIG_BYTES = 6;
const GRAPH_BYTES = 8 + 2;

/** The pileup takes about this share of what the cuts did. */
const PILEUP_SHARE = 0.35;
/** The tigs can have this share of the cuts' room: they come while some cuts are still needed. */
const TIG_SHARE = 0.9;

/** A thin sample has thousands of gaps, and closing them takes this much more, outside the heap. */
const GAP_BYTES = 18;
const GAPPY_DEPTH = 20;

/** The first bins are only a sample of all. */
const FORECAST_MARGIN = 1.05;

/** The bytes for one pass's bins, given the super-k-mers in each bin. It takes `least` of them. */
export function binBudget(heap: Heap, sizes: Float64Array, least: number): number {
  const total = sum(sizes) * RECORD_BYTES, largest = Math.max(...sizes) * RECORD_BYTES;
  const lists = Array.from(
    { length: LISTS },
    (_, at) => sum(sizes.subarray(at * LIST_BINS, (at + 1) * LIST_BINS)),
  );
  const usual = Math.min(total, Math.max(Math.max(...lists) * RECORD_BYTES, SMALLEST_PASS_BYTES));
  const bytes = Math.max(
    largest,
    least * RECORD_BYTES,
    Math.min(usual, TIGHT_SHARE * (heap.capacity - heap.used)),
  );
  return Math.ceil(bytes / RECORD_BYTES) * RECORD_BYTES;
}

/** For the jumps among the cuts, and since the lists are not quite even. */
const CUT_MARGIN = 1.08;

/** About the bytes of all cuts. A window of w minimizers changes its least one at 2 in w + 1 bases. */
export function cutBytes({ reads, k }: Job): number {
  const count = readsBelow(reads.lengths), kmers = Math.max(0, reads.bases - count * (k - 1));
  return CUT_MARGIN * CUT_BYTES * (count + 2 * kmers / (k - MINIMIZER_BASES + 1));
}

/** The cuts and the first bins, as a multiple of the cuts alone, and for each base the graph of a sample at 30x. */
const FIRST_PASS = 1.2;
const USUAL_BYTES = GRAPH_BYTES / 30;

/** Fails where not even the first pass fits, which would have told the size of the genome. */
export function requireRoomToCount(job: Job): void {
  const { heap } = job, cuts = cutBytes(job);
  if (heap.used + FIRST_PASS * cuts <= heap.capacity) return;
  throw heap.shortage(heap.used + FIRST_PASS * cuts + USUAL_BYTES * job.reads.bases);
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
    return Math.max(
      cutsEnd + bins + Math.max(0, TIG_BYTES * solid - TIG_SHARE * (cutsEnd - floor)),
      later,
    );
  }
  if (need(binBytes) <= heap.capacity) return;
  // A larger heap gets larger bins, so the size to ask for allows for those.
  const larger = TIGHT_SHARE * (need(binBytes) - cutsEnd) / (1 - TIGHT_SHARE);
  throw heap.shortage(FORECAST_MARGIN * Math.max(need(binBytes), need(larger)));
}
