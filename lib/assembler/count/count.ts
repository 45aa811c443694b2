// Counts the reads' k-mers, a range of bins in each pass, and keeps the solid ones as tigs.

import { addUp, sum, sumOf } from "../../numbers.ts";
import { createQueue } from "../../parallel/queue.ts";
import { formatCount } from "../../units.ts";
import { advance, type Job, runTask } from "../job.ts";
import { Bins } from "./bins.ts";
import { planRoom, requireRoom, type RoomPlan } from "./budget.ts";
import { BINS, SPECTRUM_TOP } from "./layout.ts";
import { freeSpans, type Tigs } from "./spans.ts";
import { readSpectrum, type Spectrum } from "./spectrum.ts";
import * as tasks from "./tasks.ts";

export interface CountedKmers {
  /** The k-mers that reach the cut-off. */
  solid: Tigs;
  spectrum: Spectrum;
}

/** The first bins are a fair sample of all. They foretell the cut-off, and the memory that is needed. */
const SAMPLE_BINS = 48;
const MOST_SCALE = 2 * BINS / SAMPLE_BINS;

/** The share of the stage's time that cutting takes, for the progress bar. */
const CUT_SHARE = 0.25;

interface Counted extends Omit<Tigs, "kmers"> {
  histogram: Float64Array;
  passes: number;
}

export async function countKmers(job: Job): Promise<CountedKmers> {
  const plan = planRoom(job);
  let counted = await countAll(job, plan);
  const due = readSpectrum(counted.histogram).cutoff;
  // A cut-off only bounds the work, unless it is 1. A small genome's first bins may still mislead.
  if (counted.cutoff > due + 1 || (counted.cutoff === 1) !== (due === 1)) {
    freeSpans(job.heap, counted.spans);
    counted = await countAll(job, plan, due);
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

/** Without a cut-off, it takes the one that the first bins foretell. */
async function countAll(
  job: Job,
  plan: RoomPlan,
  cutoff?: number,
): Promise<Counted & { cutoff: number }> {
  const floor = job.heap.used;
  using bins = await Bins.cut(job, plan, CUT_SHARE);
  if (cutoff === undefined) {
    const { histogram } = await countInPasses(job, bins, SAMPLE_BINS);
    const scale = sum(bins.sizes) / Math.max(sum(bins.sizes.subarray(0, SAMPLE_BINS)), 1);
    const scaled = (by: number): Spectrum => readSpectrum(histogram.map((kmers) => kmers * by));
    const spectrum = scaled(scale);
    // A simple repeat can fill a bin elsewhere, and brings no k-mers with it.
    requireRoom(job.heap, plan, floor, scale <= MOST_SCALE ? spectrum : scaled(MOST_SCALE));
    cutoff = spectrum.cutoff;
  }
  return { ...await countInPasses(job, bins, BINS, cutoff), cutoff };
}

/** Counts the bins before `lastBin`. Without a cut-off, it keeps no tigs. */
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
    const { bins: filled, arena } = await bins.fill(firstBin);
    // The largest go first, so that the threads end together.
    const wanted = filled.slice(0, lastBin - firstBin).sort((a, b) => b.count - a.count);
    const queue = createQueue(wanted.length);
    parts.push(
      ...await runTask(pool, tasks.countBins, { bins: wanted, spectra, cutoff, arena, queue }),
    );
    advance(job, CUT_SHARE + (1 - CUT_SHARE) * (firstBin += wanted.length) / BINS);
  }
  const rows = spectra.map((address) => heap.u32(address, SPECTRUM_TOP + 1));
  const histogram = addUp(rows, SPECTRUM_TOP + 1);
  for (const address of spectra) heap.free(address, spectrumBytes);
  const count = sumOf(parts, (part) => part.count);
  return { spans: parts.flatMap((part) => part.spans), count, histogram, passes };
}
