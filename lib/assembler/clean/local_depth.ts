// The depth of sequence that occurs once, around each unitig. kernels/local_depth.ts has the method.

import { Desk } from "../graph/desk.ts";
import type { Graph } from "../graph/graph.ts";
import { DEPTH_BLOCK, DEPTH_WINDOW } from "./thresholds.ts";

/** For each unitig. The result does not depend on how the graph is numbered. */
export function findLocalDepths(graph: Graph): Float64Array {
  const desk = Desk.with(graph), out = desk.allocate(8 * graph.unitigs);
  const doubles = 16 * graph.text.length / DEPTH_BLOCK + 2 * DEPTH_WINDOW + 2;
  desk.kernels.findLocalDepths(out, desk.allocate(16 * graph.unitigs + 8 * doubles));
  return desk.take(out, new Float64Array(graph.unitigs));
}
