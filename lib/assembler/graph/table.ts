// The shared hash tables that the kernels index k-mers in.

import type { Heap } from "../../parallel/heap.ts";
import type { Kernels } from "../kernels.ts";

export interface Table {
  address: number;
  slots: number;
  /** The numbers in the table are below this. */
  limit: number;
}

/** An empty table that stays under half full with `entries` in it. */
export function createTable(heap: Heap, entries: number, limit: number): Table {
  const slots = 2 * entries + 64;
  return { address: heap.allocateZeroed(4 * slots), slots, limit };
}

export function freeTable(heap: Heap, table: Table): void {
  heap.free(table.address, 4 * table.slots);
}

export function useTable(kernels: Kernels, table: Table): void {
  kernels.useTable(table.address, table.slots, table.limit);
}
