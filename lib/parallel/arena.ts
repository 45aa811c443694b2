// A region that one thread has allocated, and from which all threads take parts.
//
// Only the thread that has freed a region can use it again. In this way the workers get at the pages
// that the coordinating thread has freed, which cost far less than fresh ones.

import { align, ALIGNMENT, type Heap } from "./heap.ts";

export interface Arena {
  readonly address: number;
  readonly bytes: number;
  /** The cache lines that are taken. */
  readonly taken: Int32Array;
}

/** `address` and `bytes` are whole cache lines. */
export function arenaAt(address: number, bytes: number): Arena {
  return { address, bytes, taken: new Int32Array(new SharedArrayBuffer(4)) };
}

export function createArena(heap: Heap, bytes: number): Arena {
  return arenaAt(heap.allocate(bytes), align(bytes));
}

/** A part may be freed like any region. One that does not fit comes from the heap. */
export function takeFrom(heap: Heap, arena: Arena, bytes: number): number {
  for (;;) {
    const start = Atomics.load(arena.taken, 0), end = start + align(bytes) / ALIGNMENT;
    if (end * ALIGNMENT > arena.bytes) return heap.allocate(bytes);
    if (Atomics.compareExchange(arena.taken, 0, start, end) === start) {
      return arena.address + start * ALIGNMENT;
    }
  }
}

export function isWithin({ address, bytes }: Arena, part: number): boolean {
  return part >= address && part < address + bytes;
}

/** Frees what no thread has taken. */
export function freeRest(heap: Heap, { address, bytes, taken }: Arena): void {
  heap.shrink(address, bytes, taken[0] * ALIGNMENT);
}
