// Runs the STAMP benchmark in a process of its own, so that no run warms or crowds the next.

import { fileURLToPath } from "node:url";
import type { BenchmarkResult } from "../lib/mod.ts";

const MAIN = fileURLToPath(new URL("../main.ts", import.meta.url));

/** Runs an engine on the workload that `flags` describe. Throws unless it rebuilds the gene. */
export async function runEngine(
  engine: string,
  threads: number,
  flags: string[],
): Promise<BenchmarkResult> {
  const args = ["run", "-A", MAIN, ...flags, `--engine=${engine}`, `-t${threads}`, "--json"];
  const { code, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
  const decoder = new TextDecoder();
  if (code === 0) return JSON.parse(decoder.decode(stdout));
  const cause = decoder.decode(stderr).trim() || "the sequence differs from the gene";
  throw new Error(`${engine} -t${threads} failed: ${cause}`);
}

/** The run of middle speed, or the faster of the middle two. */
export function medianRun<Run extends { seconds: number }>(runs: Run[]): Run {
  return runs.toSorted((a, b) => a.seconds - b.seconds)[(runs.length - 1) >> 1];
}

export function positiveInteger(flag: string, text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new Error(`${flag} takes whole numbers from 1 up, not "${text}"`);
}

/** Runs a task's main function, and reports a failure without a stack trace. */
export async function runTask(main: () => Promise<void>): Promise<void> {
  try {
    await main();
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    Deno.exitCode = 1;
  }
}
