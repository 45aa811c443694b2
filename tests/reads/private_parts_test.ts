// lib/reads/archives uses private parts of three libraries. These tests say so if one changes.

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import zlib from "node:zlib";
import bzip2 from "unbzip2-stream/lib/bzip2.js";
import xz from "xz-decompress";
import manifest from "../../package.json" with { type: "json" };

const changed = (library, file) =>
  `${library} has changed a private part: adapt lib/reads/archives/${file}, or undo the upgrade`;

Deno.test("the three libraries are pinned exactly", () => {
  const versions = { ...manifest.dependencies, ...manifest.optionalDependencies };
  for (const name of ["deno", "unbzip2-stream", "xz-decompress"]) {
    assert.match(versions[name], /^\d+\.\d+\.\d+$/, `${name} must have one exact version`);
  }
});

Deno.test("node:zlib's streams decode synchronously, and report the input that is left", () => {
  const message = changed("Deno's node:zlib", "engine.ts");
  for (
    const [stream, input, left] of [
      [zlib.createZstdDecompress(), zlib.zstdCompressSync("ACGT"), 0],
    ]
  ) {
    assert.equal(typeof stream._handle?.writeSync, "function", message);
    const output = Buffer.alloc(10);
    stream._handle.writeSync(0, input, 0, input.length, output, 0, output.length);
    const found = [output.toString("latin1", 0, 4), ...stream._writeState ?? []];
    assert.deepEqual(found, ["ACGT", 6, left], message);
    stream.close();
  }
});

Deno.test("unbzip2-stream has its block decoder", () => {
  const found = [bzip2.header?.length, bzip2.decompress?.length];
  assert.deepEqual(found, [1, 5], changed("unbzip2-stream", "bzip2.ts"));
});

Deno.test("xz-decompress has its instance, and its context starts with the same words", async () => {
  const message = changed("xz-decompress", "xz.ts");
  await xz.XzReadableStream._getModuleInstance?.();
  const exports = xz.XzReadableStream._moduleInstance?.exports ?? {};
  for (const name of ["create_context", "destroy_context", "supply_input", "get_next_output"]) {
    assert.equal(typeof exports[name], "function", message);
  }
  const context = exports.create_context();
  exports.supply_input(context, 5);
  const [size, input, used, supplied, output] = new Uint32Array(exports.memory.buffer, context, 5);
  assert.deepEqual([used, supplied, Math.abs(output - input) >= size], [0, 5, true], message);
  exports.destroy_context(context);
});
