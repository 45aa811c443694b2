// Times the transactional engines and STAMP's C programs in turn, and prints the ratios.

import { parseArgs } from "node:util";
import { medianRun, positiveInteger, runEngine, runStamp, runTask } from "./benchmark_process.ts";

const USAGE =
  "Usage: deno task compare:transactional C_SEQUENTIAL C_TL2 [-g N] [-s N] [-n N] [--repeats N]";

const RATIOS = [["seq", "C sequential"], ["stm -t2", "C TL2 -t2"], ["stm -t8", "stm -t2"]];

function runC(program: string, args: string[]): Promise<{ seconds: number }> {
  return Promise.resolve({ seconds: runStamp([program, ...args]).time });
}

await runTask(async () => {
  const { values, positionals } = parseArgs({
    args: Deno.args,
    allowPositionals: true,
    options: {
      g: { type: "string", short: "g", default: "16384" },
      s: { type: "string", short: "s", default: "64" },
      n: { type: "string", short: "n", default: "16777216" },
      repeats: { type: "string", default: "3" },
    },
  });
  if (positionals.length !== 2) throw new Error(USAGE);
  const [sequential, tl2] = positionals;
  const flags = [`-g${values.g}`, `-s${values.s}`, `-n${values.n}`];
  const programs: Record<string, () => Promise<{ seconds: number }>> = {
    "C sequential": () => runC(sequential, [...flags, "-t1"]),
    "seq": () => runEngine("seq", 1, flags),
    "C TL2 -t2": () => runC(tl2, [...flags, "-t2"]),
    "stm -t2": () => runEngine("stm", 2, flags),
    "stm -t8": () => runEngine("stm", 8, flags),
  };

  const runs = new Map(Object.keys(programs).map((name) => [name, [] as { seconds: number }[]]));
  for (let left = positiveInteger("--repeats", values.repeats); left > 0; left--) {
    for (const [name, run] of Object.entries(programs)) runs.get(name)!.push(await run());
  }

  const median = (name: string): number => medianRun(runs.get(name)!).seconds;
  for (const [name, times] of runs) {
    const all = times.map(({ seconds }) => seconds.toFixed(3)).join(", ");
    console.log(`${name.padEnd(13)} ${median(name).toFixed(3)} s  (${all})`);
  }
  for (const [name, other] of RATIOS) {
    console.log(`${name} takes ${(median(name) / median(other)).toFixed(2)}x the time of ${other}`);
  }
});
