// Gives a thread that waits for the others something useful to do.
//
// The system maps a page when it is first written, which on a virtual machine can take as long as
// packing a hundred reads. Counting takes about as much room again as the reads, just above them.

import type { Heap } from "../../parallel/heap.ts";

const SYSTEM_PAGE_BYTES = 4096;
/** Between looks for other work. */
const STEP_BYTES = 64 * SYSTEM_PAGE_BYTES;

/** The share of the heap in use that is touched above it. */
const AHEAD = 0.6;
/** Below this, there is little to gain. Above, the reads may be sampled, and then need no more. */
const [LEAST_USED, MOST_USED] = [16 << 20, 128 << 20];

export class PagesAhead {
  readonly #heap: Heap;
  #touched = 0;

  constructor(heap: Heap) {
    this.#heap = heap;
  }

  /** False if there is none left to touch. What the pages hold stays as it is. */
  touchMore(): boolean {
    const { used, capacity, words } = this.#heap, from = Math.max(used, this.#touched);
    const to = from + STEP_BYTES;
    if (used < LEAST_USED || used > MOST_USED || to > Math.min((1 + AHEAD) * used, capacity)) {
      return false;
    }
    for (let at = from; at < to; at += SYSTEM_PAGE_BYTES) Atomics.or(words, at / 4, 0);
    this.#touched = to;
    return true;
  }
}
