// The workers' side of counting k-mers.

import { drain, type WorkQueue } from "../../parallel/queue.ts";
import { type ReadBatch, readLength } from "../../reads/store.ts";
import { SCRATCH_BYTES, workspace } from "../workspace.ts";
import { BINS, CUT_BYTES_PER_BASE, LIST_HEADER_BYTES } from "./layout.ts";
import type { CutGroup, Pass, Span, Tigs } from "./spans.ts";

// The scratch region while cutting: the bins' sizes, two rows of hashes, then the cuts.
const ROWS = 4 * BINS;
const CUTS = ROWS + 8192;

function keep(address: number, bytes: number): number {
  const { heap } = workspace();
  const copy = heap.allocate(bytes);
  heap.bytes.copyWithin(copy, address, address + bytes);
  return copy;
}

function cutEntries(entry: number, stride: number, count: number, cuts: Span[]): void {
  const { heap, kernels, scratch } = workspace();
  while (count > 0) {
    const need = CUT_BYTES_PER_BASE * readLength(heap.words, entry) + LIST_HEADER_BYTES;
    // Only a whole genome, given as one read, outgrows the scratch region.
    const isHuge = CUTS + need > SCRATCH_BYTES;
    const [out, room] = isHuge ? [heap.allocate(need), need] : [scratch + CUTS, SCRATCH_BYTES - CUTS];
    const bytes = kernels.cutBatch(entry, stride, isHuge ? 1 : count, out, room, scratch, scratch + ROWS);
    cuts.push({ address: isHuge ? out : keep(out, bytes), count: bytes });
    entry += kernels.readsCut.value * stride;
    count -= kernels.readsCut.value;
  }
}

/** Cuts the reads into super-k-mers. Each block of the queue makes one group. */
export function cutReads(input: { batches: ReadBatch[]; queue: WorkQueue }): CutGroup[] {
  const { heap, scratch } = workspace();
  const groups: CutGroup[] = [];
  drain(input.queue, (from, to) => {
    const sizes = heap.u32(scratch, BINS).fill(0);
    const cuts: Span[] = [];
    for (const { first, second, stride, count } of input.batches.slice(from, to)) {
      cutEntries(first, stride, count, cuts);
      if (second !== 0) cutEntries(second, stride, count, cuts);
    }
    groups.push({ cuts, sizes: sizes.slice() });
  });
  return groups;
}

export function fillBins(input: { cuts: Span[][]; pass: Pass; queue: WorkQueue }): void {
  const { kernels, scratch } = workspace();
  const { firstBin, bins, cursors } = input.pass;
  drain(input.queue, (group) => {
    for (const { address, count } of input.cuts[group]) {
      kernels.scatter(address, count, firstBin, bins.length, cursors + 4 * BINS * group, scratch);
    }
  });
}

/**
 * Adds to this thread's spectrum, and returns the tigs of the k-mers that reach `cutoff`. Without one,
 * it only counts.
 */
export function countBins(
  input: { bins: Span[]; spectra: number[]; cutoff?: number; queue: WorkQueue },
  thread: { index: number },
): Omit<Tigs, "kmers"> {
  const { heap, kernels, scratch } = workspace(), { cutoff = 2 ** 32 - 1 } = input;
  const spans: Span[] = [];
  let work = scratch, room = SCRATCH_BYTES, count = 0;
  /** Keeps the first `kept` bytes. */
  function grow(bytes: number, kept: number): void {
    const larger = heap.allocate(bytes);
    heap.bytes.copyWithin(larger, work, work + kept);
    if (work !== scratch) heap.free(work, room);
    [work, room] = [larger, bytes];
  }
  drain(input.queue, (index) => {
    const bin = input.bins[index];
    let kmers: number;
    while ((kmers = kernels.countBin(bin.address, bin.count, work, room)) < 0) grow(2 * room, 0);
    const solid = kernels.gatherSolid(work, kmers, cutoff, input.spectra[thread.index]);
    const need = kernels.stringingBytes(solid);
    if (need > room) grow(need, 16 * solid);
    const bytes = solid && kernels.stringKmers(work, solid);
    if (bytes === 0) return;
    spans.push({ address: keep(kernels.tigsAddress.value >>> 0, bytes), count: bytes });
    count += kernels.tigCount.value;
  });
  if (work !== scratch) heap.free(work, room);
  return { spans, count };
}
