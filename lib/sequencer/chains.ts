// Joins ends to starts, and settles ties so that no segment is left in a cycle.
//
// Ends and starts that meet in the same overlap may be paired in any way. Alphabetical pairing can
// close a cycle where another pairing would have gone through it, as between two copies of a repeat.
// So cycles are allowed at first, among segments that ties connect to an open end, and `untangle`
// splices each into a chain by swapping partners at a tie, as in Hierholzer's Euler tour.

import { DisjointSets } from "./disjoint_sets.ts";

export const NONE = -1;

export class Chains {
  /** By rank: the segment that follows, the one before, and the bases shared with the one before. */
  readonly next: Int32Array;
  readonly previous: Int32Array;
  readonly overlap: Uint32Array;
  /** The segments that joins and ties connect. A set's tally is its number of open ends. */
  readonly #tangles: DisjointSets;
  /** The ties that connected two tangles, in pairs: two ends, or two starts with their bits flipped. */
  readonly #ties: Int32Array;
  #tieWords = 0;

  constructor(count: number) {
    this.next = new Int32Array(count).fill(NONE);
    this.previous = new Int32Array(count).fill(NONE);
    this.overlap = new Uint32Array(count);
    this.#tangles = new DisjointSets(count, 1);
    this.#ties = new Int32Array(2 * count);
  }

  /**
   * Pairs the open ends and starts that meet in one overlap, both in order of rank, and returns how
   * many of each it joined. The last pair stays open if it is the only way in and out of its tangle.
   * Overlaps must come longest first.
   */
  meet(
    ends: Uint32Array,
    endCount: number,
    starts: Uint32Array,
    startCount: number,
    overlap: number,
  ): number {
    const tangles = this.#tangles;
    let pairs = Math.min(endCount, startCount);
    if (pairs === 0) return 0;
    for (let i = 0; i < pairs; i++) tangles.merge(ends[i], starts[i]);
    for (let i = 1; i < endCount; i++) {
      if (tangles.merge(ends[0], ends[i])) this.#noteTie(ends[0], ends[i]);
    }
    for (let i = 1; i < startCount; i++) {
      if (tangles.merge(starts[0], starts[i])) this.#noteTie(~starts[0], ~starts[i]);
    }
    if (tangles.add(ends[0], -pairs) === 0) pairs -= tangles.add(ends[0], 1);
    for (let i = 0; i < pairs; i++) this.#link(ends[i], starts[i], overlap);
    return pairs;
  }

  /**
   * Splices every cycle into a chain. Ties go shortest overlap first: a swap is sound only while
   * neither partner is joined by more than the tie's overlap, which swaps at longer ones could change.
   */
  untangle(): void {
    if (this.#tieWords === 0) return;
    const { labels, cycles } = this.#labelCycles();
    const pieces = new DisjointSets(cycles + 1, 0);
    for (let at = this.#tieWords - 2; at >= 0; at -= 2) {
      const a = this.#ties[at];
      const b = this.#ties[at + 1];
      if (a >= 0) {
        if (pieces.merge(labels[a], labels[b])) this.#swapNext(a, b);
      } else if (pieces.merge(labels[~a], labels[~b])) this.#swapPrevious(~a, ~b);
    }
  }

  #noteTie(a: number, b: number): void {
    this.#ties[this.#tieWords++] = a;
    this.#ties[this.#tieWords++] = b;
  }

  #link(end: number, start: number, overlap: number): void {
    if (end !== NONE) this.next[end] = start;
    if (start === NONE) return;
    this.previous[start] = end;
    this.overlap[start] = overlap;
  }

  #swapNext(a: number, b: number): void {
    const afterA = this.next[a];
    const afterB = this.next[b];
    this.#link(a, afterB, afterB === NONE ? 0 : this.overlap[afterB]);
    this.#link(b, afterA, afterA === NONE ? 0 : this.overlap[afterA]);
  }

  #swapPrevious(a: number, b: number): void {
    const before = this.previous[a];
    const overlap = this.overlap[a];
    this.#link(this.previous[b], a, this.overlap[b]);
    this.#link(before, b, overlap);
  }

  /** Labels the segments of all chains 0, and those of each cycle with its number from 1. */
  #labelCycles(): { labels: Int32Array; cycles: number } {
    const { next, previous } = this;
    const labels = new Int32Array(next.length).fill(NONE);
    for (let first = 0; first < next.length; first++) {
      if (previous[first] !== NONE) continue;
      for (let rank = first; rank !== NONE; rank = next[rank]) labels[rank] = 0;
    }
    let cycles = 0;
    for (let first = 0; first < next.length; first++) {
      if (labels[first] !== NONE) continue;
      cycles++;
      for (let rank = first; labels[rank] === NONE; rank = next[rank]) labels[rank] = cycles;
    }
    return { labels, cycles };
  }
}
