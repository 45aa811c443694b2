// Trimming removes what is not genome, and leaves the genome its coverage.

import assert from "node:assert/strict";
import { KNOWN_ADAPTERS } from "../../lib/reads/adapters.ts";
import {
  mutate,
  NEXTERA,
  Random,
  randomDna,
  reverseComplement,
  simulatePairs,
  simulateSingles,
} from "../../lib/simulator/mod.ts";
import { fastq, file, load } from "./support.ts";

const random = new Random(1);
const dna = (length) => randomDna(random, length);
const range = (from, to) => Array.from({ length: to - from }, (_, at) => from + at);
const readOf = (fragment, adapter) => `${fragment}${adapter}AAAAAA`.padEnd(150, "G").slice(0, 150);

function loadPairs(fragments, [first, second], change = (read) => read) {
  return load([[
    file(fastq(fragments.map((fragment) => change(readOf(fragment, first))))),
    file(fastq(fragments.map((fragment) => readOf(reverseComplement(fragment), second)))),
  ]]);
}

const mates = (fragments) =>
  fragments.flatMap((
    fragment,
  ) => [fragment.slice(0, 150), reverseComplement(fragment).slice(0, 150)]);

for (const [kit, [first, second = first]] of Object.entries(KNOWN_ADAPTERS)) {
  Deno.test(`${kit}: a pair is cut to its fragment, of any length`, async () => {
    const fragments = range(0, 200).map(dna);
    const loaded = await loadPairs(fragments, [first, second]);
    assert.deepEqual(loaded.reads, mates(fragments));
    assert.equal(loaded.trimmed.adapter.reads, 300);
    assert.doesNotMatch(loaded.notes.join(), /overlaps show/);
  });

  Deno.test(`${kit}: a single read loses 11 or more bases of adapter`, async () => {
    const fragments = range(0, 140).map(dna);
    const { reads } = await load([file(fastq(fragments.map((part) => readOf(part, first))))]);
    assert.deepEqual(reads, fragments);
  });
}

Deno.test("an unknown adapter is learnt from the pairs, and then cut from dimers too", async () => {
  const adapters = [dna(40), dna(40)];
  const fragments = range(0, 300).map(dna);
  const loaded = await loadPairs(fragments, adapters);
  assert.deepEqual(loaded.reads, mates(fragments));
  for (const adapter of adapters) {
    assert.match(loaded.notes.join(), new RegExp(adapter.slice(0, 32)));
  }
});

Deno.test("adapters are found through errors, and when one mate is shorter", async () => {
  const fragments = range(0, 3000).map((at) => dna(40 + at % 110));
  const noisy = await loadPairs(fragments, NEXTERA, (read) => mutate(random, read, 0.02));
  const wrong = noisy.reads.filter((read, at) => read.length !== fragments[at >> 1].length);
  assert.ok(wrong.length < noisy.reads.length / 200, `${wrong.length} reads`);
  const uneven = await loadPairs(fragments, NEXTERA, (read) => read.slice(0, 60));
  assert.ok(
    uneven.reads.every((read, at) => at % 2 === 0 || read.length === fragments[at >> 1].length),
  );
});

Deno.test("poly-G goes with the poly-A before it, and a short run stays", async () => {
  const [body, g] = [`${dna(80)}TCTCT`, (count) => "G".repeat(count)];
  const cases = [
    [body + g(9), body + g(9)],
    [body + g(10), body],
    [`${body}AAAAAAAA${g(30)}`, body],
    [`${body}AA${g(30)}`, `${body}AA`],
    [`${body}${g(20)}T${g(12)}N${g(3)}C`, body],
    [body + g(40) + body, body + g(40) + body],
    [g(150), ""],
  ];
  const loaded = await load([file(fastq(cases.map(([read]) => read)))]);
  assert.deepEqual(loaded.reads, cases.map(([, kept]) => kept));
  assert.equal(loaded.trimmed.polyG.reads, 5);
  assert.equal(loaded.lengths[0], 1);
});

const FEATURES = {
  "a microsatellite": "ACT".repeat(200),
  "a palindromic repeat": "AT".repeat(300),
  "a tandem repeat of 23 bases": dna(23).repeat(30),
  "a tandem repeat of 170 bases": dna(170).repeat(5),
  "a hairpin": ((arm) => arm + reverseComplement(arm))(dna(200)),
  "the end of a transposon": NEXTERA[0].slice(0, 19),
  "the start of the TruSeq adapter": "AGATCGGAAGAGC",
  "a run of G": `AAAAA${"G".repeat(25)}`,
};

for (const [name, feature] of Object.entries(FEATURES)) {
  Deno.test(`${name} keeps its coverage`, async () => {
    const genome = [{ sequence: dna(400) + feature + dna(400) }];
    const options = { depth: 200, insert: 260, insertDeviation: 25 };
    const { first, second } = simulatePairs(random, genome, options);
    const loaded = await load([
      [file(first), file(second)],
      file(simulateSingles(random, genome, options)),
    ]);
    const read = loaded.libraries[0].bases + loaded.libraries[1].bases;
    assert.ok(loaded.bases > 0.99 * read, `${loaded.bases} of ${read} bases`);
    assert.ok(loaded.reads.every((read) => read.length >= 110));
    assert.doesNotMatch(loaded.notes.join(), /overlaps show/);
  });
}
