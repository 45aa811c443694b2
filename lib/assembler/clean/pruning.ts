// One round of striking branches from a graph. The kernels in ./kernels have the rules.

import { Desk } from "../graph/desk.ts";
import type { Graph } from "../graph/graph.ts";

export interface Struck {
  /** 1 for each unitig that is struck. */
  marks: Uint8Array;
  /** For each of those, the unitig that it has given way to. */
  heirs: Int32Array;
}

/** Lays the graph on the desk with nothing struck, and gives the address of its marks. */
export function beginPruning(graph: Graph): { desk: Desk; marks: number } {
  const desk = Desk.with(graph), marks = desk.allocate(graph.unitigs);
  desk.kernels.usePruning(marks, desk.allocate(desk.kernels.pruningBytes()));
  return { desk, marks };
}

/** `kind` is one of layout.ts, and `share` the most of its rival's depth that a branch may have. */
export function strikeBranches(graph: Graph, kind: number, share: number): Struck | undefined {
  const { desk, marks } = beginPruning(graph), { unitigs } = graph;
  const heirs = desk.allocate(4 * unitigs), list = desk.allocate(4 * unitigs);
  if (desk.kernels.strikeBranches(kind, share, heirs, list) === 0) return undefined;
  return {
    marks: desk.take(marks, new Uint8Array(unitigs)),
    heirs: desk.take(heirs, new Int32Array(unitigs)),
  };
}
