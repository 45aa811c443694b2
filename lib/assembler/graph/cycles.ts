// Finds the short cycles that tandem repeats make in a graph.

import type { Graph } from "./graph.ts";
import { MAX_CYCLE_VISITS } from "./thresholds.ts";

type EdgeTest = (edge: number) => boolean;

/**
 * The k-mers of the shortest path over `allowed` edges that leads from an edge's end back there, or
 * infinity if none is within `limit`.
 */
export function shortestLap(graph: Graph, edge: number, limit: number, allowed: EdgeTest): number {
  const isBack = (next: number): boolean => graph.anyNext(next) === graph.anyNext(edge);
  const distances = new Map([[edge, 0]]), open = [edge];
  let shortest = Infinity;
  for (let at = 0; at < open.length && at < MAX_CYCLE_VISITS; at++) {
    for (const next of graph.next(open[at]).filter(allowed)) {
      const distance = distances.get(open[at])! + graph.length(next);
      if (distance > limit || distance >= shortest) continue;
      if (isBack(next)) shortest = distance;
      else if (distance < (distances.get(next) ?? Infinity)) {
        distances.set(next, distance);
        open.push(next);
      }
    }
  }
  return shortest;
}

export function endsOnCycle(graph: Graph, edge: number, limit: number, allowed: EdgeTest): boolean {
  return shortestLap(graph, edge, limit, allowed) <= limit;
}
