// The aligned fragments, indexed by the unitigs that they touch.

import type { Heap } from "../../parallel/heap.ts";
import type { Graph } from "../graph/graph.ts";
import type { Alignments } from "../align/align.ts";
import { isJump } from "../align/inserts.ts";
import { reversePath } from "../graph/edge_path.ts";
import { Fragment, type Records } from "./fragment.ts";
import { sortPairs } from "./fragment_kinds.ts";
import { HEADER_WORDS } from "./layout.ts";
import { type Question, Shelves } from "./shelves.ts";

interface Shelved {
  shelves: Shelves;
  libraries: Records["libraries"];
}

export class FragmentIndex {
  /** The longest stretch that one fragment can speak for. */
  readonly reach: number;
  /** The most by which the sizes of two true pairs of a library differ. */
  readonly spread: number;
  readonly #records: Records;
  readonly #shelves: Shelves;
  readonly #libraryTable: number;
  readonly #longestRead: number;
  readonly #spanned = new Map<string, boolean>();

  constructor(graph: Graph, source: Alignments | Shelved, longestRead: number, spare?: Heap) {
    const { shelves, libraries } = "shelves" in source ? source : shelve(graph, source, spare);
    this.reach = Math.max(longestRead, ...libraries.map((library) => library?.most ?? 0));
    this.spread = Math.max(0, ...libraries.map((sizes) => sizes ? sizes.most - sizes.least : 0));
    this.#records = { graph, words: shelves.words, libraries };
    this.#shelves = shelves;
    this.#libraryTable = shelves.putLibraries(libraries);
    this.#longestRead = longestRead;
  }

  /** The same fragments, with the jumps of mate-pair libraries as single reads. Itself, if it has none. */
  withoutJumps(): FragmentIndex {
    const all = this.#records.libraries;
    if (!all.some((inserts) => inserts && isJump(inserts))) return this;
    const libraries = all.map((inserts) => inserts && isJump(inserts) ? null : inserts);
    const shelved = { shelves: this.#shelves, libraries };
    return new FragmentIndex(this.#records.graph, shelved, this.#longestRead);
  }

  /**
   * The fragments on `edge` that go on beyond it. Their order is arbitrary. Calls that share `seen`
   * give each read only once for each direction. `goals` marks unitigs, the edge's among them: a
   * fragment that meets none but at that one place is left out.
   */
  on(edge: number, seen?: Set<number>, goals?: Uint8Array): Fragment[] {
    const { words } = this.#records, fragments: Fragment[] = [];
    for (const record of this.#shelves.recordsOn(edge)) {
      if (goals && countGoals(words, record, goals) < 2) continue;
      for (let read = record + 1, mate = 0; mate < 2; mate++, read += HEADER_WORDS + words[read]) {
        for (let step = 0; step < words[read]; step++) {
          const found = words[read + HEADER_WORDS + step];
          if (found >> 1 !== edge >> 1) continue;
          const view = 2 * read + (found ^ edge);
          if (seen?.has(view)) continue;
          const fragment = new Fragment(this.#records, record, read, step, found !== edge);
          if (fragment.beyond === 0 && !fragment.hasMate) continue;
          fragments.push(fragment);
          seen?.add(view);
        }
      }
    }
    return fragments;
  }

  /**
   * The votes for each way at each place, until the next call. Mates vote if `lap` is given: the
   * k-mers after which a tandem repeat comes back to the fork, or infinity.
   */
  countVotes(question: Question, lap?: number): Int32Array {
    return this.#shelves.countVotes(question, lap === undefined ? 0 : this.#libraryTable, lap ?? 0);
  }

  /** Whether any read runs along the whole of `path`. */
  isSpanned(path: number[]): boolean {
    const key = path.join();
    let answer = this.#spanned.get(key);
    if (answer !== undefined) return answer;
    const { words } = this.#records, back = reversePath(path);
    const fewest = path.map((edge) => this.#shelves.recordsOn(edge)).reduce((a, b) =>
      b.length < a.length ? b : a
    );
    answer = fewest.some((record) => {
      const first = record + 1, second = first + HEADER_WORDS + words[first];
      return holds(words, first, path) || holds(words, first, back) ||
        holds(words, second, path) || holds(words, second, back);
    });
    this.#spanned.set(key, answer);
    return answer;
  }
}

function shelve(graph: Graph, alignments: Alignments, spare?: Heap): Shelved {
  const shelves = new Shelves(graph, alignments, spare);
  return { shelves, libraries: sortPairs(graph, shelves.words, alignments.libraries) };
}

function countGoals(words: Int32Array, record: number, goals: Uint8Array): number {
  let count = 0;
  for (let at = record + 1, mate = 0; mate < 2; mate++) {
    const end = at + HEADER_WORDS + words[at];
    for (at += HEADER_WORDS; at < end; at++) count += goals[words[at] >> 1];
  }
  return count;
}

/** Whether the placement at `read` holds `path`. */
function holds(words: Int32Array, read: number, path: number[]): boolean {
  const first = read + HEADER_WORDS;
  for (let from = first; from + path.length <= first + words[read]; from++) {
    let same = 0;
    while (same < path.length && words[from + same] === path[same]) same++;
    if (same === path.length) return true;
  }
  return false;
}
