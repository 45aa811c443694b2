// Runs the benchmark for each engine and thread count, and writes sweep.csv and sweep.svg.

import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import type { BenchmarkResult } from "../lib/mod.ts";
import { medianRun, positiveInteger, runEngine, runTask } from "./benchmark_process.ts";
import { drawSweep, type SweepPoint } from "./sweep_chart.ts";

const USAGE = `Usage: deno task sweep [-g N] [-s N] [-n N] [--engines fast,lock,stm,SCHEME.ts]
                       [--threads 1,2,4,8] [--repeats 3] [-o DIR]`;

const COLUMNS = "engine,threads,seconds,speedup,starts,commits,aborts,abort_rate";

/** Each round visits every point, so that a slow spell of the machine does not single one out. */
async function measure(
  points: { engine: string; threads: number }[],
  flags: string[],
  repeats: number,
): Promise<BenchmarkResult[]> {
  const runs = points.map((): BenchmarkResult[] => []);
  for (let round = 1; round <= repeats; round++) {
    for (const [at, { engine, threads }] of points.entries()) {
      const run = await runEngine(engine, threads, flags);
      console.error(`${round}/${repeats}  ${engine} -t${threads}  ${run.seconds.toFixed(3)} s`);
      runs[at].push({ ...run, engine: basename(engine) });
    }
  }
  return runs.map(medianRun);
}

function toPoint(run: BenchmarkResult, sequential: BenchmarkResult): SweepPoint {
  const { transactions } = run;
  const abortRate = transactions && transactions.aborts / transactions.starts;
  return { ...run, speedUp: sequential.seconds / run.seconds, abortRate };
}

function csvLine(
  { engine, threads, seconds, speedUp, transactions, abortRate }: SweepPoint,
): string {
  const name = /[",\r\n]/.test(engine) ? `"${engine.replaceAll('"', '""')}"` : engine;
  const counts = [transactions?.starts, transactions?.commits, transactions?.aborts];
  const times = [seconds.toFixed(6), speedUp.toFixed(3)];
  return [name, threads, ...times, ...counts, abortRate?.toFixed(6)].join(",");
}

await runTask(async () => {
  const { values } = parseArgs({
    args: Deno.args,
    options: {
      g: { type: "string", short: "g", default: "16384" },
      s: { type: "string", short: "s", default: "64" },
      n: { type: "string", short: "n", default: "4194304" },
      engines: { type: "string", default: "fast,lock,stm" },
      threads: { type: "string", short: "t", default: "1,2,4,8" },
      repeats: { type: "string", default: "3" },
      output: { type: "string", short: "o", default: "." },
      help: { type: "boolean", short: "h" },
    },
  });
  if (values.help) return console.log(USAGE);
  const flags = [`-g${values.g}`, `-s${values.s}`, `-n${values.n}`];
  const repeats = positiveInteger("--repeats", values.repeats);
  const counts = values.threads.split(",").map((text) => positiveInteger("--threads", text));
  const parallel = values.engines.split(",").filter((engine) => engine !== "seq")
    .flatMap((engine) => counts.map((threads) => ({ engine, threads })));
  await Deno.mkdir(values.output, { recursive: true });

  const runs = await measure([{ engine: "seq", threads: 1 }, ...parallel], flags, repeats);
  const points = runs.map((run) => toPoint(run, runs[0]));
  const caption = `genome ${flags.join(" ")} on ${navigator.hardwareConcurrency} cores, ` +
    `median of ${repeats}`;
  const [csv, svg] = ["sweep.csv", "sweep.svg"].map((name) => join(values.output, name));
  await Deno.writeTextFile(csv, [COLUMNS, ...points.map(csvLine), ""].join("\n"));
  await Deno.writeTextFile(svg, drawSweep(points, caption));
  console.error(`Wrote ${csv} and ${svg}`);
});
