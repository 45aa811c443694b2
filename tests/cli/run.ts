// Runs the command line as a user would, with the permissions of `deno task genome`.

import { join } from "node:path";
import { fileURLToPath } from "node:url";
import config from "../../deno.json" with { type: "json" };

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));

const PERMISSIONS = config.tasks.genome.match(/deno run (.*) "/)[1].split(" ");

/** The words of a command that runs `genome`. */
export const GENOME = [Deno.execPath(), "run", ...PERMISSIONS, join(ROOT, "main.ts")];

export const GENOME_IN_SHELL = GENOME.map((word) => `'${word.replaceAll("'", `'\\''`)}'`).join(" ");

/** Starts a program with all three streams piped. */
export function start([program, ...args], { cwd, env } = {}) {
  const streams = { stdin: "piped", stdout: "piped", stderr: "piped" };
  return new Deno.Command(program, { args, cwd, env, ...streams }).spawn();
}

/** Waits for a started program, and gives `{ code, signal, stdout, stderr }`. */
export async function finish(child, stdin = "") {
  const writer = child.stdin.getWriter();
  const bytes = typeof stdin === "string" ? new TextEncoder().encode(stdin) : stdin;
  // A program that fails early does not read its input.
  const fed = writer.write(bytes).then(() => writer.close()).catch(() => {});
  const { code, signal, stdout, stderr } = await child.output();
  await fed;
  const decoder = new TextDecoder();
  return { code, signal, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

/** Runs a program to its end. The options are `cwd`, `env` and `stdin` (text or bytes). */
export function run(words, options = {}) {
  return finish(start(words, options), options.stdin);
}

export function genome(args, options = {}) {
  return run([...GENOME, ...args], options);
}

/** Runs a script in `sh`, where `genome` is the command under test. */
export function shell(script, options = {}) {
  return run(["sh", "-c", `genome() { ${GENOME_IN_SHELL} "$@"; }\n${script}`], options);
}

/** A temporary folder for a `using` declaration. `at(name)` is a path in it. */
export function scratch() {
  const path = Deno.realPathSync(Deno.makeTempDirSync({ prefix: "genome-test-" }));
  return {
    path,
    at: (...names) => join(path, ...names),
    list: (...names) => [...Deno.readDirSync(join(path, ...names))].map((e) => e.name).sort(),
    read: (...names) => Deno.readTextFileSync(join(path, ...names)),
    [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }),
  };
}

/** Whether a program is on the PATH. */
export function installed(program) {
  const folders = Deno.env.get("PATH").split(Deno.build.os === "windows" ? ";" : ":");
  return folders.some((folder) => {
    try {
      return Deno.statSync(join(folder, program)).isFile;
    } catch {
      return false;
    }
  });
}
