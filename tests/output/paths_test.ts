// The helpers for paths, beside node:path.

import assert from "node:assert/strict";
import { basename, dirname, join, resolve } from "node:path";
import { beside, folderName, inFolder } from "../../lib/output/paths.ts";

const PATHS = [
  "out",
  "out/",
  "a/b",
  "a//b//",
  "/",
  "/a",
  ".",
  "./",
  "..",
  "a/..",
  "a/./b/../c/.",
  "é x",
];

Deno.test("they name the same files and folders", () => {
  for (const path of PATHS) {
    assert.equal(resolve(inFolder(path, "name")), resolve(join(path, "name")), path);
    assert.equal(folderName(path), basename(resolve(path)), path);
  }
  for (const path of ["x", "/x", "a/x", "../a//x"]) {
    assert.equal(resolve(beside(path, "name")), resolve(dirname(path), "name"), path);
  }
  assert.equal(inFolder("out/", "name"), "out/name");
});
