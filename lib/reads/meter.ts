// Follows how much of the input is packed, for the progress bar and to size the memory it needs.

import { type GenomeError, memoryError } from "../errors.ts";
import type { Heap } from "../parallel/heap.ts";
import type { Progress } from "../progress.ts";
import { formatBytes, formatCount } from "../units.ts";
import { ENTRY_BYTES } from "./store.ts";
import type { FileJob } from "./tasks.ts";

export class LoadMeter {
  readonly #progress: Progress;
  /** The size of all the files, unknown if one is a pipe. */
  readonly #size: number | undefined;
  readonly #files: { consumed: number; bases: number }[];
  #consumed = 0;
  #reads = 0;
  #bases = 0;

  constructor(files: FileJob[], progress: Progress) {
    this.#progress = progress;
    this.#size = files.reduce((sum, file) => sum + (file.size ?? NaN), 0) || undefined;
    this.#files = files.map(() => ({ consumed: 0, bases: 0 }));
  }

  /** Counts `reads` more reads, after which the file is at `totals`. */
  add(file: number, reads: number, totals: { consumed: number; bases: number }): void {
    const { consumed, bases } = totals;
    this.#consumed += consumed - this.#files[file].consumed;
    this.#bases += bases - this.#files[file].bases;
    this.#files[file] = { consumed, bases };
    this.#reads += reads;
    this.#progress.advance(this.#consumed, this.#size, "bytes");
  }

  /** The error for a heap that the reads have filled. */
  outOfMemory(heap: Heap): GenomeError {
    const available = formatBytes(heap.capacity);
    if (!this.#size || this.#reads === 0) {
      return memoryError(
        `Not enough memory: the reads need more than the ${available} that are available for ` +
          `them, which were full after ${formatCount(this.#reads)} reads`,
      );
    }
    const share = Math.min(1, this.#consumed / this.#size);
    const packed = this.#bases / 4 + this.#reads * (ENTRY_BYTES + 0.5);
    const needed = heap.capacity + packed * (1 / share - 1);
    return memoryError(
      `Not enough memory: the reads alone need about ${formatBytes(needed)}. The ${available} ` +
        `that are available for them were full after ${Math.floor(100 * share)}% of the input`,
    );
  }
}
