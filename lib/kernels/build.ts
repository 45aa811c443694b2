// Compiles the AssemblyScript in the folders named `kernels` to wasm/NAME.wasm.
//
//   deno task kernels [NAME...]   rebuild all modules, or the named ones
//   deno task kernels --check     fail if a committed module differs from its source

import asc from "assemblyscript/asc";
import { Buffer } from "node:buffer";
import { fileURLToPath } from "node:url";

/** Each module's entry file, under lib/. */
const MODULES: Record<string, string> = {
  artefacts: "reads/artefacts/kernels/mod.ts",
  assembler: "assembler/kernels/mod.ts",
  bridge: "assembler/bridge/kernels/mod.ts",
  desk: "assembler/graph/kernels/desk.ts",
  reads: "reads/kernels/mod.ts",
  sampling: "assembler/downsample/kernels/mod.ts",
  sequencer: "stamp/sequencer/kernels/mod.ts",
  workload: "stamp/workload/kernels/mod.ts",
};

// The stub runtime has no collector: kernels allocate nothing, and are handed every address.
const FLAGS = [
  [
    "-O3",
    "--noAssert",
    "--runtime",
    "stub",
    "--use",
    "abort=",
    "--enable",
    "simd,relaxed-simd,threads",
  ],
  ["--importMemory", "--noExportMemory"],
  ["--initialMemory", "1", "--maximumMemory", "65536"],
].flat();

/** Where a module keeps its constant tables, if it shares a memory with one that has them at 1,024. */
const CONSTANTS: Record<string, number> = {
  bridge: 4096,
  reads: 8192,
  artefacts: 12288,
  sampling: 16384,
  desk: 20480,
};

/** Every module but this one works on a memory that threads share. `withFixedMemory` lets it do so too. */
const PRIVATE_MODULE = "desk";

async function compile(name: string): Promise<Uint8Array> {
  let binary: Uint8Array | undefined;
  const sharing = name === PRIVATE_MODULE ? [] : ["--sharedMemory"];
  const base = ["--memoryBase", String(CONSTANTS[name] ?? 1024)];
  const baseDir = fileURLToPath(new URL("../", import.meta.url));
  const { error, stderr } = await asc.main(
    [
      MODULES[name],
      "--baseDir",
      baseDir,
      "--outFile",
      "module.wasm",
      ...FLAGS,
      ...sharing,
      ...base,
    ],
    {
      writeFile(_path: string, contents: Uint8Array | string): void {
        if (typeof contents !== "string") binary = contents;
      },
    },
  );
  if (error || !binary) throw new Error(`Cannot compile the ${name} kernels:\n${stderr}`);
  return binary;
}

const check = Deno.args.includes("--check");
const named = Deno.args.filter((argument) => argument !== "--check");
for (const name of named.length > 0 ? named : Object.keys(MODULES)) {
  const target = new URL(`./wasm/${name}.wasm`, import.meta.url);
  const binary = await compile(name);
  if (!check) {
    await Deno.writeFile(target, binary);
  } else if (Buffer.compare(binary, await Deno.readFile(target)) !== 0) {
    console.error(`${name}.wasm differs from its source: run \`deno task kernels\``);
    Deno.exitCode = 1;
  }
}
