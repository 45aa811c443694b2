// A single output file appears whole or not at all.

import assert from "node:assert/strict";
import { writeOutput } from "../../lib/output/file.ts";
import { writeAll } from "../../lib/output/stream.ts";
import { run, scratch } from "../cli/run.ts";

Deno.test("a file is replaced only once its writer has succeeded", async () => {
  using folder = scratch();
  Deno.writeTextFileSync(folder.at("out"), "earlier", { mode: 0o600 });
  const failing = writeOutput(folder.at("out"), [], (output) => {
    output.write("half");
    throw new Error("stop");
  });
  await assert.rejects(failing, /stop/);
  assert.deepEqual(folder.list(), ["out"]);

  await writeOutput(folder.at("out"), [], (output) => {
    output.write("later");
    assert.equal(folder.read("out"), "earlier");
  });
  assert.deepEqual([folder.list(), folder.read("out")], [["out"], "later"]);
  assert.equal(Deno.statSync(folder.at("out")).mode & 0o777, 0o600);
});

Deno.test("a path that cannot be written fails before the work", async () => {
  using folder = scratch();
  for (const path of [folder.at("absent/out"), folder.at("absent/"), folder.path]) {
    await assert.rejects(writeOutput(path, [], () => assert.fail()), { exitCode: 4 });
  }
});

Deno.test("a link and a named pipe are written through, not replaced", async () => {
  using folder = scratch();
  Deno.writeTextFileSync(folder.at("target"), "");
  Deno.symlinkSync("target", folder.at("link"));
  await writeOutput(folder.at("link"), [], (output) => output.write("linked"));
  assert.equal(folder.read("target"), "linked");

  await run(["mkfifo", folder.at("pipe")]);
  const reader = run(["cat", folder.at("pipe")]);
  await writeOutput(folder.at("pipe"), [], (output) => output.write("piped"));
  assert.equal((await reader).stdout, "piped");
});

Deno.test("short and refused writes are taken up again", () => {
  const taken = [];
  let calls = 0;
  const writeSync = (bytes) => {
    if (++calls % 2 === 0) throw new Deno.errors.WouldBlock();
    taken.push(bytes[0]);
    return 1;
  };
  writeAll({ writeSync }, Uint8Array.of(1, 2, 3));
  assert.deepEqual(taken, [1, 2, 3]);
});
