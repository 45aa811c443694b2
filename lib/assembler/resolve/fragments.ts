// The threaded fragments, as seen from any one edge that they lie on.

import type { Graph } from "../graph/graph.ts";
import type { Library } from "../thread/inserts.ts";
import type { Threading } from "../thread/thread.ts";

/** A read's path, and where the read begins and ends, in bases from the start of that path. */
export interface Placement {
  path: number[];
  begin: number;
  end: number;
}

/** A fragment that lies on an edge, turned to run the way of that edge. */
export interface Witness {
  /** The same for every view of one fragment. */
  id: number;
  /** The path of the read that lies on the edge, and the edge's place in that path. */
  path: number[];
  index: number;
  /** Where the read begins, in bases from the start of the edge. */
  begin: number;
  /** The mate, if it lies ahead. */
  mate?: Placement;
  library?: Library;
}

const HEADER_WORDS = 3;

export class Fragments {
  readonly #graph: Graph;
  readonly #libraries: (Library | null)[];
  readonly #words: Int32Array;
  /** For each unitig, where the records that touch it start. */
  readonly #records: number[][];
  readonly #witnesses = new Map<number, Witness[]>();
  readonly #placements = new Map<number, Placement>();
  readonly #spanned = new Map<string, boolean>();
  /** The longest stretch that one fragment can speak for. */
  readonly reach: number;

  constructor(graph: Graph, { fragments, libraries }: Threading, longestRead: number) {
    this.#graph = graph;
    this.#libraries = libraries;
    this.reach = Math.max(longestRead, ...libraries.map((library) => library?.most ?? 0));
    const words = this.#words = new Int32Array(fragments.reduce((sum, run) => sum + run.length, 0));
    fragments.reduce((at, run) => (words.set(run, at), at + run.length), 0);

    this.#records = Array.from(graph.kmers, () => []);
    for (let at = 0; at < words.length;) {
      const record = at++;
      for (let read = 0; read < 2; read++) {
        const end = at + HEADER_WORDS + words[at];
        for (at += HEADER_WORDS; at < end; at++) {
          const records = this.#records[words[at] >> 1];
          if (records[records.length - 1] !== record) records.push(record);
        }
      }
    }
  }

  /** The fragments on `edge` that go on beyond it. Their order is arbitrary. */
  witnesses(edge: number): Witness[] {
    let witnesses = this.#witnesses.get(edge);
    if (witnesses) return witnesses;
    this.#witnesses.set(edge, witnesses = []);
    for (const record of this.#records[edge >> 1]) {
      const first = record + 1, second = first + HEADER_WORDS + this.#words[first];
      this.#view(edge, record, first, second, witnesses);
      this.#view(edge, record, second, first, witnesses);
    }
    return witnesses;
  }

  /** Whether any read runs along the whole of `path`. */
  isSpanned(path: number[]): boolean {
    const key = path.join();
    let answer = this.#spanned.get(key);
    if (answer !== undefined) return answer;
    const records = path.map((edge) => this.#records[edge >> 1]);
    const back = reversePath(path);
    answer = records.reduce((a, b) => b.length < a.length ? b : a).some((record) => {
      const first = record + 1, second = first + HEADER_WORDS + this.#words[first];
      return this.#holds(first, path) || this.#holds(first, back) ||
        this.#holds(second, path) || this.#holds(second, back);
    });
    this.#spanned.set(key, answer);
    return answer;
  }

  #holds(read: number, path: number[]): boolean {
    const words = this.#words, first = read + HEADER_WORDS;
    for (let from = first; from + path.length <= first + words[read]; from++) {
      let same = 0;
      while (same < path.length && words[from + same] === path[same]) same++;
      if (same === path.length) return true;
    }
    return false;
  }

  #view(edge: number, id: number, read: number, other: number, witnesses: Witness[]): void {
    const words = this.#words, count = words[read];
    for (let at = 0; at < count; at++) {
      if (words[read + HEADER_WORDS + at] >> 1 !== edge >> 1) continue;
      const library = this.#libraries[words[id]] ?? undefined;
      const flipped = words[read + HEADER_WORDS + at] !== edge;
      const index = flipped ? count - 1 - at : at;
      const hasMate = words[other] > 0 && library?.orientation === (flipped ? "RF" : "FR");
      if (!hasMate && index === count - 1) continue;
      const { path, begin } = this.#placement(read, flipped);
      const mate = hasMate ? this.#placement(other, !flipped) : undefined;
      const before = pathLength(this.#graph, path, index);
      witnesses.push({ id, path, index, begin: begin - before, mate, library });
    }
  }

  /** Made once, as a read often lies on several sources. */
  #placement(read: number, flipped: boolean): Placement {
    const key = 2 * read + Number(flipped);
    let placement = this.#placements.get(key);
    if (placement) return placement;
    const words = this.#words, count = words[read], first = read + HEADER_WORDS;
    const path = new Array<number>(count);
    for (let at = 0; at < count; at++) {
      path[at] = flipped ? words[first + count - 1 - at] ^ 1 : words[first + at];
    }
    const length = words[read + 2];
    const begin = flipped
      ? pathLength(this.#graph, path) + this.#graph.k - 1 - words[read + 1] - length
      : words[read + 1];
    this.#placements.set(key, placement = { path, begin, end: begin + length });
    return placement;
  }
}

/** The k-mers of the first `count` edges of a path. */
export function pathLength(graph: Graph, path: number[], count: number = path.length): number {
  let length = 0;
  for (let at = 0; at < count; at++) length += graph.length(path[at]);
  return length;
}

/** The same path, walked backwards. */
export function reversePath(path: number[]): number[] {
  return path.map((edge) => edge ^ 1).reverse();
}
