// The aligned fragments on a desk of their own, where kernels index them and count their votes.

import type { Heap } from "../../parallel/heap.ts";
import type { Alignments } from "../align/align.ts";
import type { Inserts } from "../align/inserts.ts";
import { MAX_BASES, MAX_INSERT, MAX_STEPS } from "../align/layout.ts";
import { Desk } from "../graph/desk.ts";
import type { Graph } from "../graph/graph.ts";
import { INWARD, LIBRARY_WORDS, OUTWARD, UNPAIRED } from "./layout.ts";

/** What the fragments along a path are asked at its end. */
export interface Question {
  edges: number[];
  /** Where each edge starts, and where the next will. */
  starts: number[];
  /** The places that are asked, in turn. The first `singles` of them are single-copy. */
  places: number[];
  singles: number;
  ways: number[];
}

/** More than the edges of any read. */
export const READ_PLACES = 2 * MAX_STEPS + 2;
/** The places of a path that a fragment can reach from its end. */
const MOST_PLACES = MAX_INSERT + MAX_BASES + READ_PLACES;
/** For each: its edge on both strands, start and rank, its number by rank, and four ways' votes. */
const QUESTION_WORDS = 9 * MOST_PLACES + 16;

/** Each library's likelihoods, for both orientations, with and without its jumps. */
const LIBRARY_BYTES = 4 * 8 * 2 * MAX_INSERT;

export class Shelves {
  readonly words: Int32Array;
  readonly #desk: Desk;
  readonly #touching: Int32Array;
  readonly #starts: Int32Array;
  readonly #memory: Int32Array;
  readonly #question: number;

  constructor(graph: Graph, { fragments, libraries }: Alignments, spare?: Heap) {
    const count = fragments.reduce((sum, run) => sum + run.length, 0), { unitigs } = graph;
    const desk = this.#desk = Desk.apart(
      graph.k,
      11 * count + 12 * unitigs + 4 * QUESTION_WORDS + LIBRARY_BYTES * (libraries.length + 1),
      spare,
    );
    const [words, touching, starts] = [count, count, unitigs + 1].map((length) =>
      desk.int32(length)
    );
    starts.fill(0);
    let filled = 0;
    for (const run of fragments) words.set(run, (filled += run.length) - run.length);
    const spots = desk.allocate(2 * count), work = desk.allocate(4 * unitigs);
    desk.kernels.shelve(
      words.byteOffset,
      count,
      unitigs,
      touching.byteOffset,
      starts.byteOffset,
      spots,
      work,
    );
    desk.kernels.useVoters(desk.put(graph.kmers), desk.allocateZeroed(count + 4));
    [this.words, this.#touching, this.#starts] = [words, touching, starts];
    this.#memory = new Int32Array(words.buffer);
    this.#question = desk.allocate(4 * QUESTION_WORDS);
  }

  /** The addresses in `words` of the records that touch an edge's unitig. */
  recordsOn(edge: number): Int32Array {
    return this.#touching.subarray(this.#starts[edge >> 1], this.#starts[(edge >> 1) + 1]);
  }

  /** Gives the address by which `countVotes` knows a list of libraries. */
  putLibraries(libraries: (Inserts | null)[]): number {
    const table = this.#desk.int32(LIBRARY_WORDS * libraries.length);
    libraries.forEach((library, at) => {
      table[LIBRARY_WORDS * at] = UNPAIRED;
      if (!library || library.orientation === "FF") return;
      const { orientation, least, most, likelihoods } = library;
      const turn = orientation === "FR" ? INWARD : OUTWARD, address = this.#desk.put(likelihoods);
      table.set([turn, least, most, address, likelihoods.length], LIBRARY_WORDS * at);
    });
    return table.byteOffset;
  }

  /** The votes by place and way, until the next call. Mates vote unless `libraries` is 0. */
  countVotes(question: Question, libraries: number, lap: number): Int32Array {
    const { edges, starts, places, singles, ways } = question, memory = this.#memory;
    const first = Math.max(0, places.reduce((a, b) => Math.min(a, b), edges.length) - READ_PLACES);
    let at = this.#question / 4;
    for (let place = first; place < edges.length; place++) memory[at++] = edges[place];
    for (let place = first; place <= edges.length; place++) memory[at++] = starts[place];
    for (const place of places) memory[at++] = place - first;
    for (const way of ways) memory[at++] = way;
    const sizes = [edges.length - first, places.length, singles, ways.length] as const;
    const votes = this.#desk.kernels.countVotes(this.#question, ...sizes, libraries, lap) >>> 2;
    return memory.subarray(votes, votes + places.length * ways.length);
  }
}
