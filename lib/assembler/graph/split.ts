// Cuts some unitigs into pieces, so that a path can stop inside them.

import { Desk } from "./desk.ts";
import { Graph } from "./graph.ts";

export interface Split {
  graph: Graph;
  /** The edges that an edge of the old graph has become, in order. */
  pieces(edge: number): number[];
  /** For each new unitig, the old one. */
  origins: number[];
}

/** Makes the first `length` k-mers of each of `edges` a unitig. Each must be over twice as long. */
export function splitStarts(graph: Graph, edges: Set<number>, length: number): Split {
  return splitAt(graph, (unitig) => [
    edges.has(2 * unitig) ? length : 0,
    graph.kmers[unitig] - (edges.has(2 * unitig + 1) ? length : 0),
  ]);
}

/** Cuts each unitig before the k-mers that `places` gives for it, in rising order. */
export function splitAt(graph: Graph, places: (unitig: number) => number[]): Split {
  const firsts: number[] = [], cuts: { unitig: number; from: number; to: number }[] = [];
  graph.kmers.forEach((kmers, unitig) => {
    const bounds = [0, ...places(unitig), kmers];
    firsts.push(cuts.length);
    for (let at = 0; at + 1 < bounds.length; at++) {
      if (bounds[at] < bounds[at + 1]) cuts.push({ unitig, from: bounds[at], to: bounds[at + 1] });
    }
  });
  firsts.push(cuts.length);
  function pieces(edge: number): number[] {
    const edges: number[] = [];
    for (let piece = firsts[edge >> 1]; piece < firsts[(edge >> 1) + 1]; piece++) {
      edges.push(2 * piece + (edge & 1));
    }
    return edge & 1 ? edges.reverse() : edges;
  }

  const split = Graph.blank(graph.k, Int32Array.from(cuts, ({ from, to }) => to - from));
  const desk = Desk.with(graph), text = desk.allocateZeroed(split.text.byteLength);
  cuts.forEach(({ unitig, from, to }, piece) => {
    desk.kernels.copyBases(2 * unitig, from, to + graph.k - 1, text + 4 * split.starts[piece], 0);
    split.masses[piece] = graph.masses[unitig] * (to - from) / graph.kmers[unitig];
    split.entries.fill(graph.depth(2 * unitig), 2 * piece, 2 * piece + 2);
  });
  desk.take(text, split.text);
  for (let edge = 0; edge < graph.edges; edge++) {
    const own = pieces(edge), last = own.at(-1)!;
    for (let at = 1; at < own.length; at++) split.link(own[at - 1], own[at]);
    for (const next of graph.next(edge)) split.link(last, pieces(next)[0]);
  }
  return { graph: split, pieces, origins: cuts.map((cut) => cut.unitig) };
}
