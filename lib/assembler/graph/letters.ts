// Spells many paths of a graph at once.

import { Desk } from "./desk.ts";
import { pathLength } from "./edge_path.ts";
import type { Graph } from "./graph.ts";

/** The bases of each path, with the k - 1 that its last edge shares with the next. */
export function spellPaths(graph: Graph, paths: number[][]): string[] {
  const desk = Desk.with(graph), decoder = new TextDecoder();
  const longest = paths.reduce((most, path) => Math.max(most, pathLength(graph, path)), 0);
  const out = desk.allocate(longest + graph.k), letters = desk.view(out, longest + graph.k);
  return paths.map((path) => {
    let position = 0;
    for (const edge of path) {
      desk.kernels.spellEdge(edge, graph.bases(edge), out + position);
      position += graph.length(edge);
    }
    return decoder.decode(letters.subarray(0, position + graph.k - 1));
  });
}
