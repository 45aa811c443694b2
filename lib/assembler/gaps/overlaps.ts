// Matches the ends that extending has left open, at overlaps shorter than k.

import { reverseComplement } from "../graph/packed.ts";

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

const SEED = 10;
/** The bases at each end that an overlap may lie in. */
const WINDOW = 60;
/** An end whose seed begins more ends than this, as a primer does, has no one partner. */
const MAX_HITS = 8;
const MIN_PAIRS = 2;
/** The matches that an overlap needs where no pairs link the ends, as in single-end reads. */
const MIN_UNLINKED = 18;

/** The pairs of ends that overlap in exactly one way, and with no other end. */
export function findOverlaps(ends: OpenEnd[]): Overlap[] {
  const starts = ends.map((end) => reverseComplement(end.sequence));
  const seeds = new Map<string, [number, number][]>();
  starts.forEach((start, end) => {
    for (let offset = 0; offset <= Math.min(2 * SEED, start.length - SEED); offset += SEED / 2) {
      const seed = start.slice(offset, offset + SEED);
      if (!seeds.get(seed)?.push([end, offset])) seeds.set(seed, [[end, offset]]);
    }
  });

  const found = new Map<string, Overlap>(), uses = new Int32Array(ends.length);
  ends.forEach(({ sequence }, end) => {
    for (let at = Math.max(0, sequence.length - WINDOW); at + SEED <= sequence.length; at++) {
      const hits = seeds.get(sequence.slice(at, at + SEED)) ?? [];
      if (hits.length > MAX_HITS) {
        uses[end]++;
        continue;
      }
      for (const [other, offset] of hits) {
        const length = sequence.length - at + offset;
        if (other === end || !isOverlap(ends[end], ends[other], starts[other], length)) continue;
        const first = Math.min(end, other), second = Math.max(end, other);
        // Each end gives the half of the overlap that is nearer to its edge, and better covered.
        const half = length >> 1;
        const joined = ends[first].sequence.slice(0, -half) + starts[second].slice(length - half);
        found.set(`${first} ${second} ${length}`, { first, second, sequence: joined });
      }
    }
  });
  for (const { first, second } of found.values()) uses[first]++, uses[second]++;
  return [...found.values()].filter(({ first, second }) => uses[first] + uses[second] === 2);
}

function isOverlap(end: OpenEnd, other: OpenEnd, start: string, length: number): boolean {
  if (length > Math.min(end.sequence.length, start.length)) return false;
  const shared = end.sequence.slice(-length);
  let mismatches = 0;
  for (let at = 0; at < length; at++) if (shared[at] !== start[at]) mismatches++;
  const score = length - 6 * mismatches;
  if (score < SEED || isPeriodic(shared)) return false;
  if (end.fragments.intersection(other.fragments).size >= MIN_PAIRS) return true;
  const isUnpaired = end.fragments.size + other.fragments.size === 0;
  return score >= MIN_UNLINKED && isUnpaired && end.isShallow && other.isShallow;
}

/** An overlap inside a tandem repeat does not say how many copies there are. */
function isPeriodic(sequence: string): boolean {
  for (let period = 1; 2 * period <= sequence.length; period++) {
    if (sequence.startsWith(sequence.slice(period))) return true;
  }
  return false;
}
