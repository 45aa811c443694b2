// Extends a dead end, one base at a time, by the vote of the reads that lie over it.

import {
  BASES_PER_MISMATCH,
  DISPUTE_SHARE,
  MAX_EXTENSION,
  MIN_FRAGMENTS,
  MISMATCH_FADE,
  READ_SEED,
  READ_SEED_STEP,
  SEED_REACH,
  STRAY_MISMATCHES,
  VOUCHED_OVERLAP,
} from "./thresholds.ts";

/** A read from near the dead end, turned to run towards it. */
export interface LocalRead {
  sequence: string;
  /** Whether it was turned, so that its better bases come last. */
  flipped: boolean;
  /** Whether it may join on an overlap shorter than k. */
  isVouched: boolean;
  /** The same for both mates. */
  fragment: number;
}

export interface Extension {
  bases: string;
  /** For each base, the fragments that show it. */
  support: number[];
  /** For each base, the reads that hold the k-mer that ends with it. */
  counts: number[];
  /** The place in the graph of the last k-mer, where the extension has run into it, or -1. */
  landing: number;
}

interface Placed {
  sequence: string;
  flipped: boolean;
  /** The index of its fragment's first read. */
  fragment: number;
  /** Where the read starts in the growing sequence. */
  start: number;
  /** Recent mismatches, which fade, and the matches since the last one. */
  mismatches: number;
  run: number;
}

/** The votes for one base, and the earliest cycle of the instrument among them. */
interface Tally {
  base: string;
  fragments: number;
  reads: number;
  cycle: number;
}

const BASES = [..."ACGT"];
const CODES = Int8Array.from(
  { length: 128 },
  (_, letter) => BASES.indexOf(String.fromCharCode(letter)),
);
const NO_VOTES: Tally = { base: "", fragments: 0, reads: 0, cycle: 1e9 };

/** Between single reads, the earlier cycle wins: errors grow along a read. */
function beats(a: Tally, b: Tally): boolean {
  return a.reads > b.reads || (a.reads === b.reads && a.cycle < b.cycle);
}

/** `locate` gives a k-mer's place in the graph, or -1. */
export function extendEnd(
  tail: string,
  reads: LocalRead[],
  k: number,
  locate: (kmer: string) => number,
): Extension {
  const pile = new Pile(reads, k);
  const support: number[] = [], counts: number[] = [];
  let sequence = tail, kmer = tail.slice(-k), landing = -1;
  for (
    let back = READ_SEED_STEP;
    back <= SEED_REACH && back + READ_SEED <= tail.length;
    back += READ_SEED_STEP
  ) {
    pile.recruit(sequence, sequence.length - back);
  }
  while (landing < 0 && support.length < MAX_EXTENSION) {
    if (support.length % READ_SEED_STEP === 0 || pile.isEmpty) {
      pile.recruit(sequence, sequence.length);
    }
    const vote = pile.vote(sequence.length);
    if (!vote) break;
    counts.push(pile.accept(sequence.length, vote.base));
    sequence += vote.base;
    kmer = kmer.slice(1) + vote.base;
    support.push(vote.fragments);
    landing = locate(kmer);
  }
  return { bases: sequence.slice(tail.length), support, counts, landing };
}

/** The reads that overlap the end of the growing sequence, and those that may yet. */
class Pile {
  readonly #reads: LocalRead[];
  /** All reads in one string, each padded to `#width`, so that one native search finds a seed. */
  readonly #text: string;
  readonly #k: number;
  readonly #width: number;
  readonly #taken: Uint8Array;
  readonly #placed: Placed[] = [];
  readonly #firstReads = new Map<number, number>();
  /** For each fragment and base, one more than the last position at which it has shown that. */
  readonly #shown: Int32Array;

  constructor(reads: LocalRead[], k: number) {
    this.#k = k;
    this.#reads = reads;
    this.#taken = new Uint8Array(reads.length);
    this.#shown = new Int32Array(4 * reads.length);
    this.#width = 1 + reads.reduce((most, read) => Math.max(most, read.sequence.length), 0);
    this.#text = reads.map((read) => read.sequence.padEnd(this.#width)).join("");
  }

  get isEmpty(): boolean {
    return this.#placed.length === 0;
  }

  /** Places the reads that hold the seed that ends at `end`, and agree with the rest. */
  recruit(sequence: string, end: number): void {
    const seed = sequence.slice(end - READ_SEED, end);
    for (let at = this.#text.indexOf(seed); at >= 0; at = this.#text.indexOf(seed, at + 1)) {
      const index = Math.floor(at / this.#width), read = this.#reads[index];
      const start = end - READ_SEED - at % this.#width;
      if (this.#taken[index] || start + read.sequence.length <= sequence.length) continue;
      const overlap = sequence.length - Math.max(start, 0);
      let mismatches = 0, run = 0;
      for (let place = Math.max(start, 0); place < sequence.length; place++) {
        run = sequence.charCodeAt(place) === read.sequence.charCodeAt(place - start) ? run + 1 : 0;
        if (run === 0) mismatches++;
      }
      if (
        overlap < (read.isVouched ? VOUCHED_OVERLAP : this.#k) ||
        mismatches > overlap / BASES_PER_MISMATCH
      ) continue;
      const fragment = this.#firstReads.get(read.fragment) ?? index;
      this.#firstReads.set(read.fragment, fragment);
      this.#taken[index] = 1;
      this.#placed.push({
        sequence: read.sequence,
        flipped: read.flipped,
        fragment,
        start,
        mismatches: 0,
        run,
      });
    }
  }

  /** The base at `position`, unless no read covers it or two fragments or more dispute it. */
  vote(position: number): { base: string; fragments: number } | undefined {
    const tallies = BASES.map((base): Tally => ({ base, fragments: 0, reads: 0, cycle: 1e9 }));
    for (const { sequence, flipped, fragment, start } of this.#placed) {
      const code = CODES[sequence.charCodeAt(position - start)];
      if (code < 0) continue;
      const tally = tallies[code],
        cycle = flipped ? start + sequence.length - position : position - start;
      tally.reads++;
      tally.cycle = Math.min(tally.cycle, cycle);
      if (this.#shown[4 * fragment + code] !== position + 1) tally.fragments++;
      this.#shown[4 * fragment + code] = position + 1;
    }
    let best = tallies[0], second = NO_VOTES;
    for (let code = 1; code < 4; code++) {
      const tally = tallies[code];
      if (beats(tally, second)) second = beats(tally, best) ? best : tally;
      if (beats(tally, best)) best = tally;
    }
    if (best.reads === 0) return;
    if (second.fragments >= MIN_FRAGMENTS && second.reads >= DISPUTE_SHARE * best.reads) return;
    return best;
  }

  /** Drops the reads that end at `position` or have strayed. Returns those that match k bases. */
  accept(position: number, base: string): number {
    const placed = this.#placed, letter = base.charCodeAt(0);
    let count = 0, kept = 0;
    for (const read of placed) {
      const agrees = read.sequence.charCodeAt(position - read.start) === letter;
      read.run = agrees ? read.run + 1 : 0;
      read.mismatches = Math.max(0, read.mismatches + (agrees ? -MISMATCH_FADE : 1));
      if (read.run >= this.#k) count++;
      const goesOn = read.start + read.sequence.length > position + 1;
      if (goesOn && read.mismatches < STRAY_MISMATCHES) placed[kept++] = read;
    }
    placed.length = kept;
    return count;
  }
}
