// Which reads extend a dead end, and how they vote. The end is the genome's base 150.

import assert from "node:assert/strict";
import { mutate, Random, randomDna, reverseComplement } from "../../../lib/simulator/mod.ts";
import { otherBase, splice } from "../align/support.ts";
import { extendPlainly, withEnd } from "./extend_support.ts";

const genome = randomDna(new Random(7), 2000);

/** The genome from `from` to `to`, with wrong bases at the places in `errors`. */
function read(from, to, { errors = [], ...traits } = {}) {
  const bases = errors.reduce((text, at) => splice(text, at, 1, otherBase(text[at])), genome);
  return { sequence: bases.slice(from, to), flipped: false, isVouched: false, ...traits };
}

/** `reach` gives the place that the extension reaches, if it is true to the genome. */
function test(name, check) {
  Deno.test(name, () =>
    withEnd([genome.slice(0, 150)], (extend) => {
      function reach(...reads) {
        const { bases } = extend(reads);
        return genome.startsWith(bases, 150) ? 150 + bases.length : "wrong";
      }
      check({ extend, reach });
    }));
}

test("a read must share k bases with the end, or 16 if it is vouched for", ({ reach }) => {
  assert.deepEqual([reach(read(119, 200)), reach(read(120, 200))], [200, 150]);
  const vouched = (from) => reach(read(from, 200, { isVouched: true }));
  assert.deepEqual([vouched(134), vouched(135)], [200, 150]);
});

test("a read may differ from the end once in 16 bases", ({ reach }) => {
  assert.equal(reach(read(118, 200, { errors: [120, 122] })), 200);
  assert.equal(reach(read(119, 200, { errors: [120, 122] })), 150);
});

test("a read is found by 12 bases that stop within 24 of the end", ({ reach }) => {
  assert.equal(reach(read(50, 200, { errors: [113, 126, 134, 142] })), 200);
  assert.equal(reach(read(50, 200, { errors: [125, 134, 142] })), 150);
  assert.equal(reach(read(50, 200, { errors: [121, 129, 142] })), 200);
  assert.equal(reach(read(50, 200, { errors: [121, 130, 142] })), 150);
});

test("reads join as the extension grows, even at the last base of the read before", ({ extend, reach }) => {
  assert.equal(reach(read(100, 201), read(170, 260)), 260);
  assert.equal(reach(read(100, 200), read(170, 260)), 200);
  assert.equal(extend([read(100, 260), read(130, 260)]).support.indexOf(2), 12);
});

test("an extension stops after 1,500 bases", ({ reach }) => {
  assert.equal(reach(read(100, 1000), read(900, 1900)), 1650);
});

const right = read(100, 200), wrong = read(100, 200, { errors: [170] });

test("the majority wins, unless two fragments with half as many reads dispute it", ({ reach }) => {
  assert.equal(reach(right, wrong, right), 200);
  assert.equal(reach(right, right, wrong, wrong), 170);
  assert.equal(reach(right, right, right, right, wrong, wrong), 170);
  assert.equal(reach(right, right, right, right, right, wrong, wrong), 200);
  const mate = { ...wrong, fragment: 9 };
  assert.equal(reach(right, right, right, mate, mate), 200);
});

test("between two reads, the base from the earlier cycle wins", ({ reach }) => {
  assert.equal(reach(wrong, read(110, 200)), 200);
  assert.equal(reach(wrong, read(90, 200)), "wrong");
  assert.equal(reach(wrong, read(90, 200, { flipped: true })), 200);
  assert.equal(reach(wrong, read(110, 260, { flipped: true })), "wrong");
});

test("a read is dropped after mismatches in close succession", ({ reach }) => {
  const outlasts = (...errors) => reach(right, right, read(100, 260, { errors })) === 260;
  assert.ok(!outlasts(160, 161, 162));
  assert.ok(outlasts(160, 161, 163));
  assert.ok(!outlasts(160, 164, 168, 172));
  assert.ok(outlasts(160, 165, 170, 175));
});

test("a base's support counts fragments, and its count the reads that hold its k-mer", ({ extend }) => {
  const reads = [right, { ...right, fragment: 0 }, read(100, 200, { errors: [130, 170] })];
  const { support, counts } = extend(reads),
    at = (values, ...places) => places.map((place) => values[place - 150]);
  assert.deepEqual(at(support, 150, 170, 171), [2, 1, 2]);
  assert.deepEqual(at(counts, 160, 161, 169, 170, 199), [2, 3, 3, 2, 2]);
});

Deno.test("an extension stops where it runs into the graph", async () => {
  // The k-mers are looked up 32 at a time.
  for (const length of [31, 32, 33, 64, 65]) {
    const beyond = genome.slice(119 + length, 400);
    await withEnd([genome.slice(0, 150), beyond], (extend) => {
      const { bases, landing } = extend([read(100, 300)]);
      assert.deepEqual([bases.length, landing], [length, beyond.slice(0, 31)]);
    });
  }
});

Deno.test("a read that starts before a short end is compared only where they overlap", () =>
  withEnd([genome.slice(119, 150)], (extend) => {
    const early = read(50, 200, { errors: [110, 112, 114, 116, 118] });
    assert.equal(extend([early]).bases, genome.slice(150, 200));
  }));

Deno.test("the kernel agrees with a plain version", async () => {
  const random = new Random(5), dna = (length) => randomDna(random, length);
  // Tandem copies give a read several places for one seed.
  const text = dna(200) + dna(14).repeat(5) + dna(150) + "AC".repeat(20) + dna(240);
  const strain = mutate(random, text, 0.01);
  const lengths = new Set();
  for (const from of [0, 160]) {
    const unitigs = [text.slice(from, 195), text.slice(600)];
    const graph = unitigs.flatMap((unitig) => [unitig, reverseComplement(unitig)]).join();
    await withEnd(unitigs, (extend) => {
      for (let round = 0; round < 150; round++) {
        const count = 1 + random.below(60), errors = 0.01 * random.below(4);
        const reads = Array.from({ length: count }, () => {
          const source = random.below(5) === 0 ? strain : text;
          const bases = source.substr(random.below(600), 5 + random.below(200));
          const hole = random.below(4 * bases.length), sequence = mutate(random, bases, errors);
          return {
            sequence: hole < bases.length ? splice(sequence, hole, 1, "N") : sequence,
            flipped: random.below(2) === 0,
            isVouched: random.below(2) === 0,
            fragment: random.below(count),
          };
        });
        const extension = extend(reads);
        assert.deepEqual(extension, extendPlainly(unitigs[0], reads, graph));
        lengths.add(extension.landing ?? extension.bases.length);
      }
    });
  }
  assert.ok(lengths.size > 50 && lengths.has(text.substr(600, 31)));
});
