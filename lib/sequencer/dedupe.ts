// Step 1: finds the distinct segments, in a shared table that grows as they appear.

import { createQueue } from "../parallel/queue.ts";
import {
  cacheBytes,
  firstTableBits,
  INSERT_BLOCK,
  MAX_CACHE_BITS,
  nextTableBits,
  type Table,
} from "./layout.ts";
import type { Segments } from "./segments.ts";
import type { Team } from "./team.ts";

/** A table that holds one copy of each segment. */
export interface DistinctSegments {
  table: Table;
  count: number;
}

/** Long segments go in smaller blocks, of about this many bases, so that threads share them. */
const BLOCK_BASES = 1 << 18;

const MOVE_BLOCK = 1 << 14;

export async function dedupe(team: Team, segments: Segments): Promise<DistinctSegments> {
  const block = Math.min(INSERT_BLOCK, Math.ceil(BLOCK_BASES * segments.count / segments.bases));
  const queue = createQueue(segments.count, block);
  const distinct = new Int32Array(new SharedArrayBuffer(4));
  let table = allocateTable(team, firstTableBits(segments.count, team.pool.threads));
  for (;;) {
    const limit = 2 ** table.bits / 2;
    const bytes = usesCaches(segments, table, team.pool.threads)
      ? cacheBytes(table.bits, team.pool.threads)
      : 0;
    const caches = bytes && team.heap.allocate(bytes);
    await team.pool.run("insert", { segments, table, caches, queue, distinct, limit });
    team.heap.free(caches, bytes);
    if (distinct[0] <= limit) return { table, count: distinct[0] };
    table = await grow(team, table, nextTableBits(table.bits, segments.count));
  }
}

/** Caches serve short segments of plain bases, if each thread has enough to meet some again. */
function usesCaches(
  { onlyBases, length, count }: Segments,
  table: Table,
  threads: number,
): boolean {
  const affordable = table.bits <= MAX_CACHE_BITS && count / threads >= 2 ** table.bits;
  return onlyBases && length > 0 && length <= 64 && affordable;
}

function allocateTable({ heap }: Team, bits: number): Table {
  return { address: heap.allocateZeroed(8 * 2 ** bits), bits };
}

async function grow(team: Team, source: Table, bits: number): Promise<Table> {
  const table = allocateTable(team, bits);
  await team.pool.run("move", { source, table, queue: createQueue(2 ** source.bits, MOVE_BLOCK) });
  team.heap.free(source.address, 8 * 2 ** source.bits);
  return table;
}
