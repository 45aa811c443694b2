// Counts the reads' k-mers, a range of bins in each pass, and keeps the solid ones as tigs.

import { addUp, sum, sumOf } from "../../numbers.ts";
import { freeRest } from "../../parallel/arena.ts";
import { align } from "../../parallel/heap.ts";
import { createQueue } from "../../parallel/queue.ts";
import { formatCount } from "../../units.ts";
import { advance, type Job, runTask } from "../job.ts";
import { cutReads, type Cuts, fillBins, type Pass, roomBefore } from "./bins.ts";
import { binBudget, requireRoom, requireRoomToCount } from "./budget.ts";
import { BINS, RECORD_BYTES, SPECTRUM_TOP } from "./layout.ts";
import type { Span, Tigs } from "./spans.ts";
import { readSpectrum, type Spectrum } from "./spectrum.ts";
import * as tasks from "./tasks.ts";

export interface CountedKmers {
  /** The k-mers that reach the cut-off. */
  solid: Tigs;
  spectrum: Spectrum;
}

/** The first bins are a fair sample of all. They foretell the cut-off, and the memory that is needed. */
const SAMPLE_BINS = 48;

/** The share of the stage's time that cutting takes, for the progress bar. */
const CUT_SHARE = 0.25;

/** The cuts, and the buffer that each pass fills from them. */
interface Bins {
  cuts: Cuts;
  buffer: Span;
  /** The pass that the buffer holds. */
  filled?: Pass;
}

interface Counted extends Omit<Tigs, "kmers"> {
  histogram: Float64Array;
  passes: number;
}

export async function countKmers(job: Job): Promise<CountedKmers> {
  requireRoomToCount(job);
  let counted = await countAll(job);
  const due = readSpectrum(counted.histogram).cutoff;
  // A cut-off only bounds the work, unless it is 1. A small genome's first bins may still mislead.
  if (counted.cutoff > due + 1 || (counted.cutoff === 1) !== (due === 1)) {
    freeSpans(job, counted.spans);
    counted = await countAll(job, due);
  }
  const { spans, count, histogram, passes, cutoff } = counted;
  const spectrum = readSpectrum(histogram, cutoff);
  job.progress.note(
    `k is ${job.k}. Kept ${formatCount(spectrum.solid)} k-mers, and dropped ` +
      `${formatCount(spectrum.rare)} as errors for a count under ${spectrum.cutoff} ` +
      `(${passes === 1 ? "one pass" : `${passes} passes`})`,
  );
  return { solid: { spans, count, kmers: spectrum.solid }, spectrum };
}

/** Frees spans of bytes. */
export function freeSpans({ heap }: Job, spans: Span[]): void {
  const sorted = spans.toSorted((a, b) => a.address - b.address);
  for (let at = 0; at < sorted.length;) {
    const { address } = sorted[at];
    let end = address;
    do end += align(sorted[at++].count); while (sorted[at]?.address === end);
    heap.free(address, end - address);
  }
}

/** Without a cut-off, it takes the one that the first bins foretell. */
async function countAll(job: Job, cutoff?: number): Promise<Counted & { cutoff: number }> {
  const { heap } = job, floor = heap.used;
  const cuts = await cutReads(job, CUT_SHARE), { sizes } = cuts, cutsEnd = heap.used;
  const sampled = sum(sizes.subarray(0, SAMPLE_BINS)), binBytes = binBudget(heap, sizes, sampled);
  const buffer = { address: heap.allocate(binBytes), count: binBytes / RECORD_BYTES };
  const bins: Bins = { cuts, buffer };
  if (cutoff === undefined) {
    const { histogram } = await countInPasses(job, bins, SAMPLE_BINS);
    const scale = sum(sizes) / Math.max(sampled, 1);
    const spectrum = readSpectrum(histogram.map((kmers) => kmers * scale));
    requireRoom(heap, { floor, cutsEnd, binBytes, spectrum });
    cutoff = spectrum.cutoff;
  }
  const counted = await countInPasses(job, bins, BINS, cutoff);
  heap.free(buffer.address, binBytes);
  heap.free(cuts.chunks, cuts.tableBytes);
  freeRest(heap, cuts.room);
  freeSpans(job, cuts.groups.flatMap((group) => group.overflow));
  return { ...counted, cutoff };
}

/** Counts the bins before `lastBin`. The tigs take the room of the cuts, and without a cut-off there are none. */
async function countInPasses(
  job: Job,
  bins: Bins,
  lastBin: number,
  cutoff?: number,
): Promise<Counted> {
  const { heap, pool } = job, spectrumBytes = 4 * (SPECTRUM_TOP + 1);
  const spectra = Array.from({ length: pool.threads }, () => heap.allocateZeroed(spectrumBytes));
  const parts: Omit<Tigs, "kmers">[] = [];
  let passes = 0;
  for (let firstBin = 0; firstBin < lastBin; passes++) {
    if (bins.filled?.firstBin !== firstBin) {
      bins.filled = await fillBins(job, bins.cuts, bins.buffer, firstBin);
    }
    // The largest go first, so that the threads end together.
    const wanted = bins.filled.bins.slice(0, lastBin - firstBin).sort((a, b) => b.count - a.count);
    const arena = roomBefore(bins.cuts, firstBin += wanted.length),
      queue = createQueue(wanted.length);
    parts.push(
      ...await runTask(pool, tasks.countBins, { bins: wanted, spectra, cutoff, arena, queue }),
    );
    advance(job, CUT_SHARE + (1 - CUT_SHARE) * firstBin / BINS);
  }
  const rows = spectra.map((address) => heap.u32(address, SPECTRUM_TOP + 1));
  const histogram = addUp(rows, SPECTRUM_TOP + 1);
  for (const address of spectra) heap.free(address, spectrumBytes);
  const count = sumOf(parts, (part) => part.count);
  return { spans: parts.flatMap((part) => part.spans), count, histogram, passes };
}
