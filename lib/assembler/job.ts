// What the stages of one assembly share, on the coordinating thread.

import { compileKernels } from "../kernels/load.ts";
import type { Heap } from "../parallel/heap.ts";
import { WorkerPool } from "../parallel/pool.ts";
import { queueProgress, type WorkQueue } from "../parallel/queue.ts";
import type { Progress } from "../progress.ts";
import type { ReadStore } from "../reads/store.ts";
import type { tasks } from "./tasks.ts";
import { createWorkspace, type Workspace } from "./workspace.ts";

export type Pool = WorkerPool<typeof tasks>;

export interface Job extends Workspace {
  pool: Pool;
  reads: ReadStore;
  progress: Progress;
}

export function startPool(threads: number): Promise<Pool> {
  return WorkerPool.start(new URL("./worker.ts", import.meta.url), threads);
}

/** Gives every thread, this one too, the kernels for the given k. */
export async function startJob(
  pool: Pool,
  heap: Heap,
  reads: ReadStore,
  k: number,
  progress: Progress,
): Promise<Job> {
  const plan = { module: compileKernels("assembler"), memory: heap.memory, k };
  await pool.run("attach", plan);
  return { ...createWorkspace(plan), heap, pool, reads, progress };
}

/** Awaits `work`, and meanwhile tells `listener` what share of `queue` is done. */
export async function watch<T>(
  work: Promise<T>,
  queue: WorkQueue,
  listener: (share: number) => void,
): Promise<T> {
  const timer = setInterval(() => listener(queueProgress(queue)), 100);
  try {
    return await work;
  } finally {
    clearInterval(timer);
  }
}
