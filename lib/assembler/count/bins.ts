// Cuts the reads, and fills one range of bins after another from the cuts.

import { addUp } from "../../numbers.ts";
import { type Arena, arenaAt, createArena, freeRest } from "../../parallel/arena.ts";
import { createQueue } from "../../parallel/queue.ts";
import { type Job, runTask, watch } from "../job.ts";
import type { RoomPlan } from "./budget.ts";
import { BINS, LIST_BINS, LISTS, RECORD_BYTES } from "./layout.ts";
import { freeSpans, type Span } from "./spans.ts";
import * as tasks from "./tasks.ts";

/** Enough groups to even out the threads, and few enough that each writes long stretches. */
const GROUPS_PER_THREAD = 16;

/** Some bins in a row, with their super-k-mers, and the room for their tigs. */
export interface Pass {
  firstBin: number;
  bins: Span[];
  arena: Arena;
}

/** Lives in the room that budget.ts describes. Disposing of it frees all but the tigs. */
export class Bins implements Disposable {
  /** The super-k-mers of each bin. */
  readonly sizes: Float64Array;
  readonly #job: Job;
  readonly #plan: RoomPlan;
  readonly #room: Arena;
  readonly #groups: tasks.CutGroup[];
  /** The two tables that `tasks.fillBins` takes, in bytes. */
  readonly #tables: Span;
  /** In bytes, for a bin that is larger than its pass's part of the room. */
  #large: Span = { address: 0, count: 0 };
  #filled?: Pass;

  private constructor(job: Job, plan: RoomPlan, room: Arena, groups: tasks.CutGroup[]) {
    [this.#job, this.#plan, this.#room, this.#groups] = [job, plan, room, groups];
    this.sizes = addUp(groups.map((group) => group.sizes), BINS);
    const bytes = 4 * (LISTS + BINS) * groups.length, address = job.heap.allocate(bytes);
    groups.forEach(({ lists }, group) => job.heap.words.set(lists, address / 4 + LISTS * group));
    this.#tables = { address, count: bytes };
  }

  /** Cutting is `share` of the stage, for the progress bar. */
  static async cut(job: Job, plan: RoomPlan, share: number): Promise<Bins> {
    const { heap, pool, reads: { batches } } = job, { spareBytes, listBytes } = plan;
    const room = createArena(heap, spareBytes + LISTS * listBytes),
      first = room.address + spareBytes;
    const arenas = Array.from(
      { length: LISTS },
      (_, at) => arenaAt(first + at * listBytes, listBytes),
    );
    const perGroup = Math.ceil(batches.length / (GROUPS_PER_THREAD * pool.threads));
    const queue = createQueue(batches.length, Math.max(perGroup, 1));
    const work = runTask(pool, tasks.cutReads, { batches, arenas, queue });
    return new Bins(job, plan, room, (await watch(job, work, queue, share)).flat());
  }

  /** Fills the bins from `firstBin` on, unless those are the last that it has filled. */
  async fill(firstBin: number): Promise<Pass> {
    if (this.#filled?.firstBin === firstBin) return this.#filled;
    const { spareBytes, listBytes, tigBytes } = this.#plan,
      firstList = Math.floor(firstBin / LIST_BINS);
    const arena = { ...this.#room, bytes: (firstList + 1) * tigBytes };
    const free = {
      address: arena.address + arena.bytes,
      count: spareBytes + firstList * listBytes - arena.bytes,
    };
    const bins = placeBins(
      this.sizes,
      this.#atLeast(free, this.sizes[firstBin] * RECORD_BYTES),
      firstBin,
    );
    const groups = this.#groups.length,
      chunks = this.#tables.address,
      cursors = chunks + 4 * LISTS * groups;
    this.#setCursors(this.#job.heap.u32(cursors, BINS * groups).fill(0), firstBin, bins);
    const lastList = Math.ceil((firstBin + bins.length) / LIST_BINS), queue = createQueue(groups);
    await runTask(this.#job.pool, tasks.fillBins, { chunks, cursors, firstList, lastList, queue });
    return this.#filled = { firstBin, bins, arena };
  }

  [Symbol.dispose](): void {
    const { heap } = this.#job, overflow = this.#groups.flatMap((group) => group.overflow);
    freeSpans(heap, [this.#tables, this.#large, ...overflow]);
    freeRest(heap, this.#room);
  }

  #atLeast(free: Span, bytes: number): Span {
    if (bytes <= free.count) return free;
    if (bytes <= this.#large.count) return this.#large;
    this.#job.heap.free(this.#large.address, this.#large.count);
    return this.#large = { address: this.#job.heap.allocate(bytes), count: bytes };
  }

  /** Each group writes its own stretch of a bin, so no cursor is shared. */
  #setCursors(cursors: Uint32Array, firstBin: number, bins: Span[]): void {
    bins.forEach(({ address }, at) => {
      for (let group = 0, bin = firstBin + at; group < this.#groups.length; group++) {
        cursors[group * BINS + bin] = address;
        address += this.#groups[group].sizes[bin] * RECORD_BYTES;
      }
    });
  }
}

/** As many bins as fit the buffer's bytes. Where those reach the end of a list, it takes none of the next. */
function placeBins(sizes: Float64Array, { address, count: bytes }: Span, firstBin: number): Span[] {
  const bins: Span[] = [];
  for (
    let bin = firstBin, used = 0;
    (used + sizes[bin]) * RECORD_BYTES <= bytes;
    used += sizes[bin++]
  ) {
    bins.push({ address: address + used * RECORD_BYTES, count: sizes[bin] });
  }
  const started = (firstBin + bins.length) % LIST_BINS;
  return started < bins.length ? bins.slice(0, bins.length - started) : bins;
}
