// What each worker does in the parallel steps.

import { instantiate } from "../kernels/load.ts";
import type { Thread } from "../parallel/protocol.ts";
import { drain, type WorkQueue } from "../parallel/queue.ts";
import type { Kernels } from "./kernels.ts";
import { bindIndex, type IndexLayout, MEMO_BYTES, type Table } from "./layout.ts";
import type { Segments } from "./segments.ts";

/** A thread's equal share of a table's slots, and its own counters, one for each bucket. */
interface Shares {
  table: Table;
  counters: number;
  bucketBits: number;
}

/** Slots are given entries this many at a time, so that the kernel is optimised early. */
const SLOT_BLOCK = 4096;

let kernels: Kernels;
let words: Uint32Array;
/** This thread's own region: hashes while deduping, and then the memo of long matches. */
let scratch: number;
/** The blocks of entries that `countBuckets` left in the table. */
let keyed: { address: number; count: number }[] = [];

function countersOf({ counters, bucketBits }: Shares, thread: Thread): number {
  return counters + thread.index * 4 * 2 ** bucketBits;
}

export const tasks = {
  attach(
    input: { module: WebAssembly.Module; memory: WebAssembly.Memory; scratch: number },
    thread: Thread,
  ): void {
    kernels = instantiate(input.module, input.memory);
    words = new Uint32Array(input.memory.buffer);
    scratch = input.scratch + thread.index * MEMO_BYTES;
  },

  /** Inserts blocks of segments until none is left, or the table holds more than `limit`. */
  insert(
    { segments, table, queue, distinct, limit }: {
      segments: Segments;
      table: Table;
      queue: WorkQueue;
      distinct: Int32Array;
      limit: number;
    },
  ): void {
    kernels.useSegments(segments.address, segments.length);
    while (Atomics.load(distinct, 0) <= limit) {
      const from = Atomics.add(queue.taken, 0, 1) * queue.block;
      if (from >= queue.size) return;
      const to = Math.min(from + queue.block, queue.size);
      const added = kernels.insertSegments(table.address, table.bits, from, to, scratch);
      if (added > 0) Atomics.add(distinct, 0, added);
    }
  },

  move({ source, table, queue }: { source: Table; table: Table; queue: WorkQueue }): void {
    drain(queue, (from, to) => {
      kernels.moveSlots(source.address, from, to, table.address, table.bits);
    });
  },

  countBuckets(shares: Shares, thread: Thread): void {
    const { table, bucketBits } = shares;
    const slots = 2 ** table.bits;
    const counts = countersOf(shares, thread);
    keyed = [];
    for (let from = thread.index * SLOT_BLOCK; from < slots; from += thread.count * SLOT_BLOCK) {
      const to = Math.min(from + SLOT_BLOCK, slots);
      const count = kernels.keySlots(table.address, from, to, counts, bucketBits);
      keyed.push({ address: table.address + 8 * from, count });
    }
  },

  scatter(input: Shares & { entries: number }, thread: Thread): void {
    const cursors = countersOf(input, thread);
    for (const { address, count } of keyed) {
      kernels.scatterSlots(address, count, cursors, input.bucketBits, input.entries);
    }
  },

  /** `bucketEnds` is the address of a word for each bucket. */
  sortBuckets(
    input: { entries: number; spare: number; bucketEnds: number; queue: WorkQueue },
  ): void {
    const ends = words.subarray(input.bucketEnds / 4);
    drain(input.queue, (first, last) => {
      for (let bucket = first; bucket < last; bucket++) {
        const from = bucket === 0 ? 0 : ends[bucket - 1];
        kernels.sortEntries(input.entries + 8 * from, ends[bucket] - from, input.spare + 8 * from);
      }
    });
  },

  search(
    input: { index: IndexLayout; offers: number; ends: number; first: boolean; queue: WorkQueue },
  ): void {
    if (input.first) {
      bindIndex(kernels, input.index);
      words.fill(0, scratch / 4, (scratch + MEMO_BYTES) / 4);
      kernels.useMemo(scratch, MEMO_BYTES);
    }
    drain(input.queue, (from, to) => {
      kernels.findOverlaps(input.offers, input.ends, from, to, input.first);
    });
  },
};
