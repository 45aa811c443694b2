// Divides the memory between the runtime, the threads and the shared heap.

import { memoryError, usageError } from "../errors.ts";
import { usableCores, usableMemory } from "../parallel/machine.ts";
import { formatBytes } from "../units.ts";

export interface Resources {
  threads: number;
  memory: number;
  heapBytes: number;
}

const MIB = 1 << 20;
const RUNTIME_BYTES = 80 * MIB;
const THREAD_BYTES = 20 * MIB;
const LEAST_HEAP_BYTES = 48 * MIB;

export function planResources(asked: { threads?: number; memory?: number }): Resources {
  const threads = asked.threads ?? usableCores();
  if (!Number.isInteger(threads) || threads < 1) {
    throw usageError(`Cannot run on ${threads} threads`);
  }
  const memory = Math.min(asked.memory ?? Infinity, usableMemory());
  const heapBytes = memory - RUNTIME_BYTES - threads * THREAD_BYTES;
  if (!(heapBytes >= LEAST_HEAP_BYTES)) throw memoryError(formatBytes(memory));
  return { threads, memory, heapBytes };
}
