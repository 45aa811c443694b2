// Walks from an anchor through repeats, taking each fork as the fragments on the path behind say.

import { NO_EDGE } from "../graph/graph.ts";
import type { Evidence } from "./evidence.ts";
import { pathLength, type Witness } from "./fragments.ts";

export interface Walk {
  /** The edges between the anchor and the target, or as far as the walk got. */
  path: number[];
  /** The anchor that it reached, or `NO_EDGE`. */
  target: number;
  /** If it stopped at a fork: the fragments for each way on. */
  votes: Map<number, number>;
}

const MAX_EDGES = 2000;
/** The fragments that settle a fork: at once, and when no nearer source has any more. */
const AMPLE_VOTES = 4;
const LEAST_VOTES = 2;
/** The winner needs this many fragments for each one against it. */
const ODDS = 6;

/** `behind` ends with the anchor, and gives the walk its context. */
export function walk(evidence: Evidence, behind: number[], isAnchor: Uint8Array): Walk {
  const { graph } = evidence;
  const trail = new Trail(evidence, evidence.copies.moleculeDepth(behind.at(-1)!));
  for (const edge of behind) trail.push(edge, isAnchor[edge >> 1] === 1);
  const stop = (target: number, votes = new Map()): Walk => {
    return { path: trail.edges.slice(behind.length), target, votes };
  };
  for (let forced = new Set<number>(); trail.edges.length < behind.length + MAX_EDGES;) {
    const options = graph.next(trail.edges.at(-1)!);
    if (options.length === 0) break;
    let edge = options[0];
    if (options.length > 1) {
      const { winner, votes } = trail.choose(options);
      if (winner === NO_EDGE) return stop(NO_EDGE, votes);
      [edge, forced] = [winner, new Set()];
    }
    if (isAnchor[edge >> 1]) return stop(edge);
    // A loop with no way out, or one through an edge that should occur once.
    if (forced.has(edge) || !trail.push(edge, false)) break;
    forced.add(edge);
  }
  return stop(NO_EDGE);
}

interface Source {
  /** The place on the trail of a single-copy edge. */
  at: number;
  witnesses: Witness[];
}

/** A path, and the fragments that lie on its single-copy edges. */
class Trail {
  readonly edges: number[] = [];
  /** Where each edge starts, and one more entry for where the next will. */
  readonly #starts: number[] = [0];
  readonly #evidence: Evidence;
  readonly #depth: number;
  #sources: Source[] = [];

  constructor(evidence: Evidence, depth: number) {
    this.#evidence = evidence;
    this.#depth = depth;
  }

  /** False if the edge looks single-copy and is on the trail already. */
  push(edge: number, isAnchor: boolean): boolean {
    const { graph, fragments, copies } = this.#evidence;
    const isSingle = isAnchor || copies.isSingle(edge, this.#depth);
    const at = this.edges.length, start = this.#starts[at];
    const isRepeated = isSingle && this.edges.some((old) => old >> 1 === edge >> 1);
    if (isRepeated && !isAnchor) {
      this.#sources = this.#sources.filter((source) => this.edges[source.at] >> 1 !== edge >> 1);
    }
    this.edges.push(edge);
    this.#starts.push(start + graph.length(edge));
    const horizon = start + graph.length(edge) - fragments.reach;
    this.#sources = this.#sources.filter((source) => this.#starts[source.at + 1] > horizon);
    if (isSingle && (isAnchor || !isRepeated)) {
      this.#sources.push({ at, witnesses: fragments.witnesses(edge) });
    }
    return true;
  }

  /** The farthest sources speak first: a nearer one is more likely a repeat that looks single. */
  choose(options: number[]): { winner: number; votes: Map<number, number> } {
    const voters = new Map(options.map((edge) => [edge, new Set<number>()]));
    const count = (): Map<number, number> =>
      new Map([...voters].map(([edge, ids]) => [edge, ids.size]));
    const lap = this.#lap();
    for (const { at, witnesses } of this.#sources) {
      for (const witness of witnesses) {
        voters.get(this.#testify(witness, at, options, lap))?.add(witness.id);
      }
      const winner = findWinner(count(), AMPLE_VOTES);
      if (winner !== NO_EDGE) return { winner, votes: count() };
    }
    return { winner: findWinner(count(), LEAST_VOTES), votes: count() };
  }

  /** The bases since the trail was last at this fork, or infinity. */
  #lap(): number {
    const { graph } = this.#evidence, last = this.edges.length - 1;
    const fork = graph.anyNext(this.edges[last]);
    for (let at = last - 1; at >= 0; at--) {
      if (graph.anyNext(this.edges[at]) === fork) {
        return this.#starts[last + 1] - this.#starts[at + 1];
      }
    }
    return Infinity;
  }

  /** The edge that a fragment on the trail's edge `at` puts next, or `NO_EDGE`. */
  #testify(witness: Witness, at: number, options: number[], lap: number): number {
    const { path, index, mate, library } = witness, next = this.edges.length;
    if (!this.#matches(path, at - index)) return NO_EDGE;
    if (index + next - at < path.length) return path[index + next - at];
    if (!mate || !library) return NO_EDGE;

    let vote = NO_EDGE;
    for (let step = 0; step < mate.path.length; step++) {
      if (!options.includes(mate.path[step]) || !this.#matches(mate.path, next - step)) continue;
      const end = this.#starts[next] - pathLength(this.#evidence.graph, mate.path, step) + mate.end;
      const size = end - this.#starts[at] - witness.begin;
      if (size < library.least || size > library.most) continue;
      // In a tandem repeat, the mate may just as well belong to another lap.
      if (size - lap >= library.least || size + lap <= library.most) return NO_EDGE;
      if (vote !== NO_EDGE && vote !== mate.path[step]) return NO_EDGE;
      vote = mate.path[step];
    }
    return vote;
  }

  /** Whether a path that begins at the trail's place `from` agrees with it where they overlap. */
  #matches(path: number[], from: number): boolean {
    const end = Math.min(this.edges.length, from + path.length);
    for (let at = Math.max(from, 0); at < end; at++) {
      if (this.edges[at] !== path[at - from]) return false;
    }
    return true;
  }
}

function findWinner(votes: Map<number, number>, least: number): number {
  let total = 0;
  for (const count of votes.values()) total += count;
  for (const [edge, count] of votes) {
    if (count >= least && count >= ODDS * (total - count)) return edge;
  }
  return NO_EDGE;
}
