// Checks the inputs before any is read, and shares them among the threads.

import { inputError } from "../errors.ts";
import type { Progress } from "../progress.ts";
import { inspectSource, sourceError, sourceName } from "./source.ts";
import type { FileJob } from "./tasks.ts";

/** The size that a pipe is taken to have. */
const PIPE_BYTES = 2 ** 28;

/** `libraries` holds the one or two paths of each. A file goes to the thread with the least work. */
export function planFiles(libraries: string[][], threads: number, progress: Progress): FileJob[] {
  const loads = new Array<number>(threads).fill(0);
  const seen = new Map<string, FileJob>();
  return libraries.flatMap((paths, library) =>
    paths.map((path, mate) => {
      const { size, identity } = inspectSource(path);
      const job = { path, library, mate, size, thread: loads.indexOf(Math.min(...loads)) };
      const earlier = seen.get(identity);
      if (earlier) rejectRepeat(earlier, job, progress);
      seen.set(identity, job);
      loads[job.thread] += size ?? PIPE_BYTES;
      return job;
    })
  );
}

function rejectRepeat(earlier: FileJob, job: FileJob, progress: Progress): void {
  if (earlier.library === job.library) {
    const names = new Set([earlier.path, job.path].map(sourceName));
    throw inputError(`${[...names].join(" and ")}: the same file is given as both mates`);
  }
  if (job.size === undefined) throw sourceError(job.path, "it is given twice, but is a pipe");
  progress.warn(`${sourceName(job.path)} is given twice, so its errors will look like real bases`);
}
