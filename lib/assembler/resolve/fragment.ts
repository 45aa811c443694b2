// One aligned fragment, as seen from an edge that it lies on.

import type { Graph } from "../graph/graph.ts";
import type { Inserts } from "../align/inserts.ts";
import { pathLength } from "../graph/edge_path.ts";
import { HEADER_WORDS } from "./layout.ts";

/** A read's path, and where the read begins and ends, in bases from the start of that path. */
export interface Placement {
  path: number[];
  begin: number;
  end: number;
}

export interface Records {
  graph: Graph;
  words: Int32Array;
  /** By the first word of a record. A mate-pair library has one entry for each orientation. */
  libraries: (Inserts | null)[];
}

/** It is turned to run the way of the edge. Most are never asked, so it unpacks itself on demand. */
export class Fragment {
  /** The same for every view of one fragment. */
  readonly id: number;
  /** The edge's place in the path of the read that lies on it, and the edges that come after it. */
  readonly index: number;
  readonly beyond: number;
  readonly #records: Records;
  readonly #read: number;
  readonly #flipped: boolean;
  #own?: Placement;
  #mate?: Placement;

  /** `read` is the address of a placement in the record at `id`, and `step` the edge's place in it. */
  constructor(records: Records, id: number, read: number, step: number, flipped: boolean) {
    const last = records.words[read] - 1;
    this.id = id;
    this.index = flipped ? last - step : step;
    this.beyond = last - this.index;
    this.#records = records;
    this.#read = read;
    this.#flipped = flipped;
  }

  get library(): Inserts | undefined {
    return this.#records.libraries[this.#records.words[this.id]] ?? undefined;
  }

  get path(): number[] {
    return (this.#own ??= this.#unpack(this.#read, this.#flipped)).path;
  }

  /** Where the read begins, in bases from the start of the edge. */
  get begin(): number {
    const before = pathLength(this.#records.graph, this.path, this.index);
    return this.#own!.begin - before;
  }

  get hasMate(): boolean {
    const ahead = this.#flipped ? "RF" : "FR";
    return this.#records.words[this.#other] > 0 && this.library?.orientation === ahead;
  }

  /** The mate, if it lies ahead. */
  get mate(): Placement | undefined {
    return this.#mate ??= this.hasMate ? this.#unpack(this.#other, !this.#flipped) : undefined;
  }

  get #other(): number {
    const first = this.id + 1;
    return this.#read === first ? first + HEADER_WORDS + this.#records.words[first] : first;
  }

  #unpack(read: number, flipped: boolean): Placement {
    const { graph, words } = this.#records;
    const count = words[read], length = words[read + 2], first = read + HEADER_WORDS;
    const path = new Array<number>(count);
    for (let at = 0; at < count; at++) {
      path[at] = flipped ? words[first + count - 1 - at] ^ 1 : words[first + at];
    }
    const begin = flipped
      ? pathLength(graph, path) + graph.k - 1 - words[read + 1] - length
      : words[read + 1];
    return { path, begin, end: begin + length };
  }
}
