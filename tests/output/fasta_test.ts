import assert from "node:assert/strict";
import { fastaLines } from "../../lib/output/fasta.ts";
import { writePieces } from "../../lib/output/stream.ts";
import { Random, randomDna } from "../../lib/simulator/mod.ts";

Deno.test("contigs of any length are written in lines of 80, each after its title", () => {
  const random = new Random(1), lengths = [1, 79, 80, 81, 81_919, 81_920, 81_921, 300_000, 160];
  const contigs = lengths.map((length, at) => (
    { name: `é_${at}`, sequence: randomDna(random, length), depth: 2, circular: false }
  ));
  const decoder = new TextDecoder();
  let text = "";
  writePieces(
    { write: (bytes) => text += decoder.decode(bytes, { stream: true }) },
    fastaLines(contigs),
  );
  const expected = contigs.flatMap(({ name, sequence }) => [
    `>${name} length=${sequence.length} depth=2.0 circular=false`,
    ...sequence.match(/.{1,80}/g),
  ]);
  assert.ok(text === `${expected.join("\n")}\n`);
});
