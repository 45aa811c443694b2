// Installs the package as a user would. It needs npm and its registry: `deno task test:install`.

import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import manifest from "../../package.json" with { type: "json" };
import { writeReads } from "../cli/reads.ts";
import { finish, installed, ROOT, run, scratch, start } from "../cli/run.ts";
import { checkBothJobs } from "./both_jobs.ts";

async function succeed(words, options) {
  const { code, stdout, stderr } = await run(words, options);
  assert.equal(code, 0, `${words.join(" ")}\n${stderr}`);
  return stdout;
}

async function tarball() {
  await succeed([Deno.execPath(), "task", "package"], { cwd: ROOT });
  return `${ROOT}dist/genome-${manifest.version}.tgz`;
}

/** With an empty cache, a registry that is not one, and a stale INIT_CWD. */
function isolated(folder) {
  return {
    DENO_DIR: folder.at("cache"),
    NPM_CONFIG_REGISTRY: pathToFileURL(folder.at("none")).href,
    INIT_CWD: folder.path,
  };
}

Deno.test("the tarball installs a command", async (test) => {
  using folder = scratch();
  const prefix = folder.at("a b'é");
  await succeed(["npm", "install", "--global", "--prefix", prefix, await tarball()]);
  const command = `${prefix}/bin/genome`;
  const options = { cwd: folder.path, env: isolated(folder) };

  await test.step("which does both jobs", () => checkBothJobs(command, options.env));

  for (const tool of ["bzip2", "xz"]) {
    await test.step({
      name: `which reads ${tool}`,
      ignore: !installed(tool),
      async fn() {
        const script = `echo GATTACA | ${tool} | "$0" sequence -`;
        assert.match(await succeed(["sh", "-c", script, command], options), /\nGATTACA\n/);
      },
    });
  }

  await test.step("which keeps exit codes and signals", async () => {
    assert.equal((await run([command, "assemble", "absent", "-o", "out"], options)).code, 3);
    for (const signal of ["SIGINT", "SIGKILL"]) {
      const child = start([command, "assemble", "-", "-o", "out"], options);
      const log = child.stderr.getReader();
      await log.read();
      log.releaseLock();
      child.kill(signal);
      assert.equal((await child.status).signal, signal);
      await finish(child);
    }
    await succeed([command, "assemble", ...writeReads(folder).flags, "-o", "out"], options);
  });
});

Deno.test("a git URL installs a command, also without install scripts", async () => {
  using folder = scratch();
  await succeed(["git", "clone", "--quiet", "--bare", ROOT, folder.at("genome.git")]);
  const url = `git+${pathToFileURL(folder.at("genome.git"))}`;
  await succeed(["npm", "install", "--global", "--ignore-scripts", "--prefix", folder.path, url]);
  await checkBothJobs(folder.at("bin/genome"), isolated(folder));
});

Deno.test("the tarball installs into a project, beside its dependencies", async () => {
  using folder = scratch();
  await succeed(["npm", "install", "--prefix", folder.path, await tarball()]);
  // npm itself cannot install under such a name.
  Deno.mkdirSync(folder.at('100% "#1"?'));
  Deno.renameSync(folder.at("node_modules"), folder.at('100% "#1"?/node_modules'));
  await checkBothJobs(folder.at('100% "#1"?/node_modules/.bin/genome'), isolated(folder));
});
