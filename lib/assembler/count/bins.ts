// Cuts the reads, and fills one range of bins after another from the cuts.

import { addUp } from "../../numbers.ts";
import { type Arena, arenaAt, createArena } from "../../parallel/arena.ts";
import { align } from "../../parallel/heap.ts";
import { createQueue } from "../../parallel/queue.ts";
import { type Job, runTask, watch } from "../job.ts";
import { cutBytes } from "./budget.ts";
import { BINS, LIST_BINS, LISTS, RECORD_BYTES } from "./layout.ts";
import type { Span } from "./spans.ts";
import * as tasks from "./tasks.ts";

/** Enough groups to even out the threads, and few enough that each writes long stretches. */
const GROUPS_PER_THREAD = 16;

export interface Cuts {
  groups: tasks.CutGroup[];
  /** The super-k-mers of each bin. */
  sizes: Float64Array;
  /** It holds the lists' own arenas, one after another. */
  room: Arena;
  /** The addresses of the tables that `tasks.fillBins` takes, which are one region of `tableBytes`. */
  chunks: number;
  cursors: number;
  tableBytes: number;
}

/** Some bins in a row, with their super-k-mers. */
export interface Pass {
  firstBin: number;
  bins: Span[];
}

/** Cutting is `share` of the stage, for the progress bar. */
export async function cutReads(job: Job, share: number): Promise<Cuts> {
  const { heap, pool, reads: { batches } } = job, listBytes = align(cutBytes(job) / LISTS);
  const room = createArena(heap, LISTS * listBytes);
  const arenas = Array.from(
    { length: LISTS },
    (_, list) => arenaAt(room.address + list * listBytes, listBytes),
  );
  const perGroup = Math.ceil(batches.length / (GROUPS_PER_THREAD * pool.threads));
  const queue = createQueue(batches.length, Math.max(perGroup, 1));
  const work = runTask(pool, tasks.cutReads, { batches, arenas, queue });
  const groups = (await watch(job, work, queue, share)).flat();
  const tableBytes = 4 * (LISTS + BINS) * groups.length, chunks = heap.allocate(tableBytes);
  groups.forEach(({ lists }, group) => heap.words.set(lists, chunks / 4 + LISTS * group));
  const sizes = addUp(groups.map((group) => group.sizes), BINS);
  return { groups, sizes, room, chunks, cursors: chunks + 4 * LISTS * groups.length, tableBytes };
}

/** The part of the cuts' room that the bins from `bin` on do not need. */
export function roomBefore({ room }: Cuts, bin: number): Arena {
  return { ...room, bytes: Math.floor(bin / LIST_BINS) * room.bytes / LISTS };
}

/** Fills `buffer`, of so many records, with the bins from `firstBin` on. */
export async function fillBins(
  job: Job,
  cuts: Cuts,
  buffer: Span,
  firstBin: number,
): Promise<Pass> {
  const { groups, sizes, chunks, cursors } = cuts, bins = placeBins(sizes, buffer, firstBin);
  const table = job.heap.u32(cursors, BINS * groups.length).fill(0);
  // Each group writes its own stretch of a bin, so no cursor is shared.
  bins.forEach(({ address }, at) => {
    for (let group = 0, bin = firstBin + at; group < groups.length; group++) {
      table[group * BINS + bin] = address;
      address += groups[group].sizes[bin] * RECORD_BYTES;
    }
  });
  await runTask(job.pool, tasks.fillBins, {
    chunks,
    cursors,
    firstList: Math.floor(firstBin / LIST_BINS),
    lastList: Math.ceil((firstBin + bins.length) / LIST_BINS),
    queue: createQueue(groups.length),
  });
  return { firstBin, bins };
}

/** As many bins as fit. Where those reach the end of a list, it takes none of the next. */
function placeBins(sizes: Float64Array, buffer: Span, firstBin: number): Span[] {
  const bins: Span[] = [];
  for (let bin = firstBin, used = 0; used + sizes[bin] <= buffer.count; used += sizes[bin++]) {
    bins.push({ address: buffer.address + used * RECORD_BYTES, count: sizes[bin] });
  }
  const started = (firstBin + bins.length) % LIST_BINS;
  return started < bins.length ? bins.slice(0, bins.length - started) : bins;
}
