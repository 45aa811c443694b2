// Takes unitigs out of a graph, and merges the chains that no longer branch.

import { Desk } from "./desk.ts";
import { Graph } from "./graph.ts";

export interface Compacted {
  graph: Graph;
  /** For each old edge, the new one that holds it, or `NO_EDGE`. */
  hosts: Int32Array;
}

/**
 * The graph without the unitigs that are marked in `removed`. A graph that `isSpent` gives its text's
 * memory to the new one: fresh pages would cost more than all the work.
 */
export function compact(graph: Graph, removed: Uint8Array, isSpent = false): Compacted {
  return joinChains(graph, isSpent, (desk) => desk.kernels.findChains(desk.put(removed)));
}

/** The graph whose unitigs are the given edges, which has one of each old unitig. */
export function reorder(graph: Graph, edges: number[], isSpent = false): Compacted {
  return joinChains(graph, isSpent, ({ kernels }) => {
    for (const edge of edges) kernels.claimChain(edge);
  });
}

function joinChains(graph: Graph, isSpent: boolean, claim: (desk: Desk) => void): Compacted {
  const desk = Desk.with(graph), { kernels } = desk;
  const hosts = desk.allocate(4 * graph.edges);
  kernels.useChains(desk.allocate(4 * graph.edges), hosts, desk.allocate(4 * graph.unitigs));
  claim(desk);
  const count = kernels.chainCount();
  const arrays = {
    starts: new Int32Array(count),
    kmers: new Int32Array(count),
    masses: new Float64Array(count),
    entries: new Int32Array(2 * count),
    links: new Int32Array(8 * count),
  };
  const places = Object.values(arrays).map((array) => desk.allocate(array.byteLength));
  const words = kernels.joinChains(...places), text = desk.allocateZeroed(4 * words);
  kernels.spellChains(places[0], text);
  Object.values(arrays).forEach((array, at) => desk.take(places[at], array));
  const room = isSpent && words <= graph.text.length
    ? graph.text.subarray(0, words)
    : new Int32Array(words);
  return {
    graph: new Graph(graph.k, { ...arrays, text: desk.take(text, room) }),
    hosts: desk.take(hosts, new Int32Array(graph.edges)),
  };
}
