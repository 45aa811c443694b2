// Matches the ends that extending has left open, at overlaps shorter than k.

import { reverseComplement } from "../graph/packed.ts";
import {
  END_SEED,
  END_SEED_REACH,
  FALSE_OVERLAP,
  FEW_ENDS,
  LINKED_OVERLAP,
  LINKS_EXPECTED,
  MAX_SEED_HITS,
  ONE_LINK_OVERLAP,
  OVERLAP_MISMATCH,
  OVERLAP_WINDOW,
} from "./thresholds.ts";

export interface OpenEnd {
  /** The edge's last bases, then its extension. */
  sequence: string;
  /** The fragments that run towards the end. */
  fragments: Set<number>;
  /** Whether a gap is to be expected at the edge's depth. */
  isShallow: boolean;
}

export interface Overlap {
  first: number;
  second: number;
  /** The first end's sequence, going on into the other strand of the second's. */
  sequence: string;
}

/** The pairs of ends that overlap in exactly one way, and with no other end. */
export function findOverlaps(ends: OpenEnd[]): Overlap[] {
  const starts = ends.map((end) => reverseComplement(end.sequence));
  const found: Overlap[] = [], uses = new Int32Array(ends.length);
  const partners = findPartners(ends, starts, uses);
  // The more ends there are, the longer the overlaps that chance gives.
  const unlinked = Math.log(Math.max(ends.length, FEW_ENDS) / FALSE_OVERLAP) / Math.log(4);
  partners.forEach((others, first) => {
    for (const second of [...others].sort((a, b) => a - b)) {
      const { sequence } = ends[first], start = starts[second];
      const least = leastOverlap(ends[first], ends[second], unlinked);
      const most = Math.min(OVERLAP_WINDOW, sequence.length, start.length);
      for (let length = Math.ceil(least); length <= most; length++) {
        if (!isOverlap(sequence, start, length, least)) continue;
        // Each end gives the half of the overlap that is nearer to its edge, and better covered.
        const half = length >> 1;
        found.push({
          first,
          second,
          sequence: sequence.slice(0, -half) + start.slice(length - half),
        });
        uses[first]++, uses[second]++;
      }
    }
  });
  return found.filter(({ first, second }) => uses[first] + uses[second] === 2);
}

/** For each end, the later ones that share a fragment or a seed. A crowded seed counts in `uses`. */
function findPartners(ends: OpenEnd[], starts: string[], uses: Int32Array): Set<number>[] {
  const partners = ends.map(() => new Set<number>()), holders = new Map<number, number[]>();
  ends.forEach(({ fragments }, end) => {
    const seeds = seedsOf(starts[end].slice(0, END_SEED_REACH + END_SEED));
    const keys = new Set([...fragments, ...seeds.filter((_, at) => at % (END_SEED / 2) === 0)]);
    for (const key of keys) if (!holders.get(key)?.push(end)) holders.set(key, [end]);
  });
  ends.forEach(({ sequence, fragments }, end) => {
    for (const key of [...fragments, ...seedsOf(sequence.slice(-OVERLAP_WINDOW))]) {
      const others = holders.get(key);
      if (!others) continue;
      if (others.length > MAX_SEED_HITS) {
        uses[end]++;
        continue;
      }
      for (const other of others) {
        if (other !== end) partners[Math.min(end, other)].add(Math.max(end, other));
      }
    }
  });
  return partners;
}

/** The seed at each place, as a negative number, which no fragment is. */
function seedsOf(sequence: string): number[] {
  const seeds: number[] = [];
  for (let at = 0, word = 0; at < sequence.length; at++) {
    word = (word << 2 | sequence.charCodeAt(at) >> 1 & 3) & (1 << 2 * END_SEED) - 1;
    if (at >= END_SEED - 1) seeds.push(~word);
  }
  return seeds;
}

/** The matching bases that two ends need, given what the pairs say. */
function leastOverlap(a: OpenEnd, b: OpenEnd, unlinked: number): number {
  const links = a.fragments.intersection(b.fragments).size, areShallow = a.isShallow && b.isShallow;
  if (links > 1) return areShallow ? LINKED_OVERLAP : ONE_LINK_OVERLAP;
  if (!areShallow) return Infinity;
  if (links === 1) return ONE_LINK_OVERLAP;
  return Math.min(a.fragments.size, b.fragments.size) < LINKS_EXPECTED ? unlinked : Infinity;
}

function isOverlap(end: string, start: string, length: number, least: number): boolean {
  const from = end.length - length;
  let score = length;
  for (let at = 0; at < length && score >= least; at++) {
    if (end[from + at] !== start[at]) score -= OVERLAP_MISMATCH;
  }
  return score >= least && !isPeriodic(end.slice(from));
}

/** An overlap inside a tandem repeat does not say how many copies there are. */
function isPeriodic(sequence: string): boolean {
  for (let period = 1; 2 * period <= sequence.length; period++) {
    if (sequence.startsWith(sequence.slice(period))) return true;
  }
  return false;
}
