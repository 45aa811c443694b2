// Estimates from a few of a run's k-mers how much of the run the assembly needs.

import type { Heap } from "../../parallel/heap.ts";
import type { ReadBatch } from "../../reads/store.ts";
import { weightedMedian, weightedQuantile } from "../graph/depth.ts";
import type { SamplingKernels } from "./kernels.ts";
import * as limits from "./thresholds.ts";

/** The survey takes one k-mer in 256 of each strand, and sees that at one place of a read in four. */
const BASES_PER_KMER = 128;
const COUNT_SCALE = 8;

/** For each count, the surveyed k-mers that have it. `bases` are those of all the reads. */
export function surveyRun(
  heap: Heap,
  kernels: SamplingKernels,
  batches: ReadBatch[],
  bases: number,
): Map<number, number> {
  // Twice what is expected. A run that has more is all one repeat, and then seems the thinner.
  const room = Math.ceil(bases / 512), address = heap.allocate(4 * room);
  let found = 0;
  for (const { first, second, stride, count } of batches) {
    for (const entry of second ? [first, second] : [first]) {
      found += kernels.surveyKmers(entry, stride, count, address + 4 * found, room - found);
    }
  }
  const hashes = heap.u32(address, found).slice().sort(), spectrum = new Map<number, number>();
  heap.free(address, 4 * room);
  for (let from = 0, to = 0; from < found; from = to) {
    while (hashes[to] === hashes[from]) to++;
    if (to - from > 1) spectrum.set(to - from, (spectrum.get(to - from) ?? 0) + 1);
  }
  hashes.buffer.transfer(0);
  return spectrum;
}

/** The share of the reads to keep. The more uneven the depth is, the more are kept. */
export function chooseShare(spectrum: Map<number, number>): number {
  const counts = [...spectrum];
  const typical = weightedMedian(counts, ([count]) => count, ([count, kmers]) => count * kmers);
  const solid = counts.filter(([count]) => count >= limits.SOLID_SHARE * typical);
  const genome = BASES_PER_KMER * solid.reduce((sum, [, kmers]) => sum + kmers, 0);
  if (genome < limits.LEAST_GENOME) return 1;
  const thin = weightedQuantile(solid, ([count]) => count, ([, kmers]) => kmers, limits.THIN_SHARE);
  const share = limits.KEPT_COUNT / (COUNT_SCALE * thin);
  return share <= limits.MOST_SHARE ? share : 1;
}
