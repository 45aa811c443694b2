// Runs the benchmark on the built-in STM and on a scheme of one's own, and compares their aborts.
//
//   deno run --allow-read --allow-sys=systemMemoryInfo examples/compare_schemes.ts

import { benchmark } from "../lib/mod.ts";

const schemes = { stm: "stm", tml: new URL("./tml_scheme.ts", import.meta.url) } as const;
const workload = { geneLength: 4096, segmentLength: 32, segments: 262144 };

for (const [name, engine] of Object.entries(schemes)) {
  const { matches, seconds, transactions } = await benchmark({ ...workload, engine, threads: 2 });
  if (!matches) throw new Error(`The ${name} scheme did not rebuild the gene`);
  const { commits, aborts } = transactions!;
  console.log(`${name}: ${seconds.toFixed(3)} s, ${commits} commits, ${aborts} aborts`);
}
