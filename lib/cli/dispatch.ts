// Loads the one command that a command line names, and runs it.

import { EXIT } from "../errors.ts";
import { standardOutput } from "../output/stream.ts";
import { VERSION } from "../version.ts";
import type { CommandName, Options } from "./options.ts";
import { parseCommandLine } from "./parse.ts";

/** A file in commands/. `run` gives the exit code, or nothing for success. */
interface CommandModule {
  run(options: Options): number | void | Promise<number | void>;
}

// The paths are spelled out so that `deno compile` and `deno check` follow them.
const MODULES: Record<CommandName, () => Promise<CommandModule>> = {
  benchmark: () => import("./commands/benchmark.ts"),
  assemble: () => import("./commands/assemble.ts"),
  sequence: () => import("./commands/sequence.ts"),
  generate: () => import("./commands/generate.ts"),
  completions: () => import("./commands/completions.ts"),
  help: () => import("./commands/help.ts"),
};

/** Gives the exit code. A failure is thrown. */
export async function runCommand(args: string[]): Promise<number> {
  const { command, options } = parseCommandLine(args);
  if (options.version) {
    standardOutput.write(`genome ${VERSION}\n`);
    return EXIT.success;
  }
  if (options.help) options.operands = [command];
  const { run } = await MODULES[options.help ? "help" : command]();
  return await run(options) ?? EXIT.success;
}
