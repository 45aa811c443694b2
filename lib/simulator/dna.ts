// Random DNA, and the changes that simulated reads and repeats need.

import type { Random } from "./random.ts";

const COMPLEMENTS: Record<string, string> = { A: "T", C: "G", G: "C", T: "A" };

/** `gc` is the share of G and C. */
export function randomDna(random: Random, length: number, gc = 0.5): string {
  return Array.from({ length }, () => (random.fraction() < gc ? "GC" : "AT")[random.below(2)])
    .join("");
}

export function reverseComplement(dna: string): string {
  return Array.from(dna, (base) => COMPLEMENTS[base] ?? "N").reverse().join("");
}

/** Replaces each base by another one with the chance `rate`. */
export function mutate(random: Random, dna: string, rate: number): string {
  if (rate === 0) return dna;
  const other = (base: string): string => "ACGT".replace(base, "")[random.below(3)];
  return Array.from(dna, (base) => random.fraction() < rate ? other(base) : base).join("");
}
