// A seeded simulator of genomes and short reads, for tests, benchmarks and examples.

export { mutate, randomDna, reverseComplement } from "./dna.ts";
export { Random } from "./random.ts";
export {
  type LibraryOptions,
  type Molecule,
  NEXTERA,
  simulatePairs,
  simulateSingles,
} from "./reads.ts";
