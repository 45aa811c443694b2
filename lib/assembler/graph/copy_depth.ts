// The depth of one copy of the genome around each unitig. kernels/copy_depth.ts has the method.

import { Desk } from "./desk.ts";
import type { Graph } from "./graph.ts";

/** For each unitig: its arrays without its text, and what the kernel keeps. Its lists fit the desk's spare page. */
const UNITIG_BYTES = 56 + 12;

/** A function of an edge, which remembers its answers. The graph must be canonical. */
export function copyDepths(
  graph: Graph,
  masses: Float64Array = graph.masses,
): (edge: number) => number {
  const desk = Desk.apart(graph.k, UNITIG_BYTES * graph.unitigs), { kernels } = desk;
  desk.lay({ ...graph, masses, text: new Int32Array(0) });
  kernels.useGauges(desk.allocate(kernels.gaugeBytes(graph.unitigs)));
  return kernels.copyDepth;
}
