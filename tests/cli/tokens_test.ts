// The command line's tokens, against those of node:util.

import assert from "node:assert/strict";
import { parseArgs } from "node:util";
import * as fc from "fast-check";
import { tokenize } from "../../lib/cli/tokens.ts";

const options = { t: { type: "string", short: "t" }, seed: { type: "string" } };

const WORDS = "- -- -t -t4 -t=4 -t-q -q -qt -qt4 -qxq --seed --seed= --seed=a=b --json --json=1 a ";

Deno.test("flags and words are those that parseArgs finds", async () => {
  const property = fc.property(fc.array(fc.constantFrom(...WORDS.split(" "))), (args) => {
    const { tokens, positionals } = parseArgs({ args, options, strict: false, tokens: true });
    const { flags, words, places } = tokenize(args, (flag) => ["-t", "--seed"].includes(flag));
    const fields = ({ rawName, index, value, inlineValue }) => [rawName, index, value, inlineValue];
    const ofKind = (kind) => tokens.filter((token) => token.kind === kind);
    assert.deepEqual(flags.map(fields), ofKind("option").map(fields));
    assert.deepEqual(words, positionals);
    assert.deepEqual(places, ofKind("positional").map((token) => token.index));
  });
  await fc.assert(property, { seed: 1, numRuns: 1000 });
});
