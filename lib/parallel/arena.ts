// A region that one thread has allocated, and from which all threads take parts.
//
// Only the thread that has freed a region can use it again. In this way the workers get at the pages
// that the coordinating thread has freed, which cost far less than fresh ones.

import type { Heap } from "./heap.ts";

export interface Arena {
  readonly address: number;
  readonly bytes: number;
  /** The 64-bit words that are taken. */
  readonly taken: Int32Array;
}

export function createArena(heap: Heap, bytes: number): Arena {
  return { address: heap.allocate(bytes), bytes, taken: new Int32Array(new SharedArrayBuffer(4)) };
}

/** Once the arena is full, parts come from the heap, and freeing the arena does not free those. */
export function takeFrom(
  heap: Heap,
  { address, bytes: room, taken }: Arena,
  bytes: number,
): number {
  const start = 8 * Atomics.add(taken, 0, Math.ceil(bytes / 8));
  return start + bytes <= room ? address + start : heap.allocate(bytes);
}
