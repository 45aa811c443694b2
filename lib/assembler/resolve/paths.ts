// Turns the chains, and the repeats that they leave over, into the paths of the contigs.

import { type Graph, NO_EDGE } from "../graph/graph.ts";
import { reversePath } from "./fragments.ts";
import type { Chain } from "./resolve.ts";

export interface ContigPath {
  path: number[];
  circular: boolean;
}

/** How far a contig reaches into the repeat that ends it. The contig beyond may hold that too. */
const MAX_FLANK = 300;
const MAJORITY = 0.75;

export function layPaths(graph: Graph, chains: Chain[]): ContigPath[] {
  const isUsed = new Uint8Array(graph.unitigs);
  for (const { path } of chains) for (const edge of path) isUsed[edge >> 1] = 1;
  const isFlank = new Uint8Array(graph.unitigs);
  function flank(path: number[]): number[] {
    let length = 0;
    const count = path.findIndex((edge) => (length += graph.length(edge)) > MAX_FLANK);
    const kept = count < 0 ? path : path.slice(0, count);
    for (const edge of kept) isFlank[edge >> 1] = 1;
    return kept;
  }
  const paths = chains.map(({ path, circular, before, after }) => {
    return { path: [...reversePath(flank(before)), ...path, ...flank(after)], circular };
  });
  for (let edge = 0; edge < graph.edges; edge += 2) {
    if (isUsed[edge >> 1] || isFlank[edge >> 1]) continue;
    isUsed[edge >> 1] = 1;
    const ahead = followConsensus(graph, edge, isUsed);
    const path = [...reversePath(followConsensus(graph, edge ^ 1, isUsed)), edge, ...ahead];
    paths.push({ path, circular: graph.isCircle(edge) });
  }
  return paths;
}

/**
 * Goes on over unused edges where there is one way. From an edge that all of a repeat's copies
 * share, it also takes the side of a small bubble that most of them have.
 */
function followConsensus(graph: Graph, seed: number, isUsed: Uint8Array): number[] {
  const path: number[] = [];
  for (let edge = seed;;) {
    const options = graph.next(edge);
    edge = options.reduce((a, b) => a === NO_EDGE || graph.isWeaker(a, b) ? b : a, NO_EDGE);
    if (edge === NO_EDGE || isUsed[edge >> 1]) return path;
    if (options.length > 1) {
      const total = options.reduce((sum, option) => sum + graph.depth(option), 0);
      const isClear = graph.depth(edge) >= MAJORITY * total &&
        graph.depth(seed) >= MAJORITY * total;
      if (!isClear || !isBubble(graph, options)) return path;
    }
    for (const option of options) isUsed[option >> 1] = 1;
    path.push(edge);
  }
}

function isBubble(graph: Graph, options: number[]): boolean {
  const [first] = options, meeting = graph.anyNext(first);
  return meeting !== NO_EDGE && options.every((edge) => {
    const isAlike = Math.abs(graph.length(edge) - graph.length(first)) <= 3;
    return graph.anyNext(edge) === meeting && isAlike && graph.length(edge) <= 4 * graph.k &&
      edge !== (first ^ 1);
  });
}
