// Describes the long reads, and judges whether they may join the contigs.

import { sum } from "../../numbers.ts";
import { inputError } from "../../errors.ts";
import type { LongReads } from "../../reads/long.ts";
import { sourceName } from "../../reads/source.ts";
import { formatPercent } from "../../units.ts";
import { round } from "../contigs/figures.ts";
import type { Spectrum } from "../count/spectrum.ts";
import { weightedMedian } from "../graph/depth.ts";
import type { Graph } from "../graph/graph.ts";
import type { Job } from "../job.ts";
import type { LongReadSummary } from "../result.ts";
import { findBreaks, takeSamples } from "./compare.ts";
import { median } from "./consensus.ts";
import type { Match } from "./matches.ts";
import { compareSamples } from "./steps.ts";
import * as limits from "./thresholds.ts";

export type Survey = Omit<
  LongReadSummary,
  "bridges" | "corrected" | "twoForms" | "patches" | "patchBases" | "openEnds"
>;

/** The histograms' bins: so many for each doubling of the length, and for the whole of identity. */
const LENGTH_BINS = 4;
const IDENTITY_BINS = 200;

export async function surveyReads(
  job: Job,
  long: LongReads,
  { graph, anchors, reads }: { graph: Graph; anchors: Set<number>; reads: Match[][] },
  isAlone: boolean,
): Promise<Survey> {
  const lengths = [...long.lengths].filter((length) => length > 0), bases = sum(lengths);
  const samples = takeSamples(graph, anchors, reads);
  const comparisons = await compareSamples(job, samples);
  const identities = comparisons.flatMap((comparison) => comparison.identities);
  const placed = sum(reads.map((matches, read) => matches.length > 0 ? long.lengths[read] : 0));
  const tested = sum(comparisons.map(({ tested }) => tested));
  const differing = sum(comparisons.map(({ differing }) => differing));

  function judge(): Survey["use"] {
    if (isAlone) return "alone";
    if (anchors.size === 0) return "too-few";
    const covered = samples.filter(({ depth }) => depth > 0).length / samples.length;
    if (placed < limits.RELATED_SHARE * bases && covered < 0.5) return "unrelated";
    if (tested <= limits.TESTED_SHARE * sum(samples.map(({ bases }) => bases.length))) {
      return "too-few";
    }
    const isOther =
      differing > Math.max(limits.LEAST_DIFFERENCES, limits.STRAIN_DIFFERENCES * tested) ||
      findBreaks(graph, reads).length > limits.STRAIN_BREAKS;
    return isOther ? "another-strain" : "hybrid";
  }

  const lengthBin = (length: number): number =>
    Math.ceil(2 ** (Math.floor(LENGTH_BINS * Math.log2(length)) / LENGTH_BINS));
  const identityBin = (identity: number): number =>
    Math.floor(IDENTITY_BINS * identity) / IDENTITY_BINS;
  return {
    files: long.libraries.flatMap(({ files }) => files),
    reads: long.lengths.length,
    bases,
    n50: Math.abs(weightedMedian(lengths, (length) => -length, (length) => length)),
    longest: lengths.reduce((a, b) => Math.max(a, b), 0),
    lengths: histogram(lengths, lengthBin, sum),
    identity: identities.length > 0 ? round(median(identities), 4) : null,
    identities: histogram(identities, identityBin, (values) => values.length),
    placed: round(placed / Math.max(1, bases), 4),
    depth: median(samples.map(({ depth }) => depth)) ?? 0,
    use: judge(),
  };
}

/** A k-mer that occurs once has an error, so the share of the others tells the reads' identity. */
export function requireAccuracy(long: LongReads, { histogram }: Spectrum, k: number): void {
  const kmers = histogram.reduce((total, distinct, count) => total + distinct * count, 0);
  const recurring = 1 - histogram[1] / kmers;
  if (!(recurring < limits.LEAST_IDENTITY_ALONE ** k)) return;
  const names = long.libraries.map(({ files }) => sourceName(files[0])).join(" and ");
  throw inputError(
    `${names}: the long reads are too noisy or too few to be assembled alone, as only ` +
      `${
        formatPercent(recurring)
      } of their k-mers occur twice. Alone, they need 97% identity and ` +
      "a depth of 20x. Add short reads of the same sample with -1 and -2, or call the bases " +
      "again with a more accurate model",
  );
}

function histogram(
  values: number[],
  bin: (value: number) => number,
  height: (values: number[]) => number,
): [number, number][] {
  return [...Map.groupBy(values, bin)]
    .map(([start, members]): [number, number] => [start, height(members)])
    .sort((a, b) => a[0] - b[0]);
}
