// Makes reads_1.fq.gz and reads_2.fq.gz beside this file:
//
//   deno run --allow-write=examples examples/reads.ts

import { gzipSync } from "node:zlib";
import {
  type Molecule,
  NEXTERA,
  Random,
  randomDna,
  reverseComplement,
  simulatePairs,
} from "../lib/simulator/mod.ts";

/**
 * A circular genome of 30,000 bases and a plasmid of 3,000 at four copies. A read spans the
 * genome's direct repeat, and only a pair spans its inverted one.
 */
export function exampleMolecules(): Molecule[] {
  const random = new Random(1);
  const dna = (length: number): string => randomDna(random, length);
  const [direct, inverted] = [dna(90), dna(210)];
  const parts = [direct, dna(6_400), inverted, dna(8_000), direct, dna(7_000)];
  const genome = parts.join("") + reverseComplement(inverted) + dna(8_000);
  return [
    { sequence: genome, circular: true },
    { sequence: randomDna(random, 3_000, 0.42), circular: true, copies: 4 },
  ];
}

/** Untrimmed pairs of 150 bases, at a depth of 30. */
export function exampleReads(): { first: string; second: string } {
  return simulatePairs(new Random(2), exampleMolecules(), {
    depth: 30,
    insert: 380,
    insertDeviation: 110,
    errorRate: 0.003,
    adapters: NEXTERA,
  });
}

if (import.meta.main) {
  const { first, second } = exampleReads();
  for (const [name, text] of [["reads_1.fq.gz", first], ["reads_2.fq.gz", second]]) {
    Deno.writeFileSync(new URL(name, import.meta.url), gzipSync(text, { level: 9 }));
  }
}
