// How much of the heap the bins may take, and whether the later stages will fit.

import type { Heap } from "../../parallel/heap.ts";
import { RECORD_BYTES } from "./layout.ts";

/** A pass costs one quick look at every cut, and saves touching fresh pages. */
const USUAL_PASSES = 4;
const SMALLEST_PASS_BYTES = 32 << 20;

export function binBudget(heap: Heap, sizes: Float64Array): number {
  const total = sizes.reduce((a, b) => a + b) * RECORD_BYTES;
  const largest = sizes.reduce((a, b) => Math.max(a, b)) * RECORD_BYTES;
  const usual = Math.min(total, Math.max(total / USUAL_PASSES + largest, SMALLEST_PASS_BYTES));
  const bytes = Math.max(largest, Math.min(usual, (heap.capacity - heap.used) / 4));
  return Math.ceil(bytes / RECORD_BYTES) * RECORD_BYTES;
}

export function requireRoom(_heap: Heap, _before: number, _repeated: number): void {
}
