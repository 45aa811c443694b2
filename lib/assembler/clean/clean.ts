// Cleans a graph of errors, variants and debris, and leaves it in canonical form.

import { canonicalize } from "../graph/canonical.ts";
import { compact } from "../graph/compact.ts";
import { sumOverComponents, typicalDepth } from "../graph/depth.ts";
import { type Removed, removeErrors, removePlainErrors } from "./errors.ts";
import type { Graph } from "../graph/graph.ts";
import { DEBRIS_DEPTH, DEBRIS_LENGTH } from "./thresholds.ts";
import { removeVariants } from "./variants.ts";

export function cleanGraph(graph: Graph, removed: Removed): Graph {
  const plain = removePlainErrors(graph, removed);
  graph = canonicalize(compact(plain, findDebris(plain, removed), plain !== graph).graph, true);
  graph = canonicalize(removeErrors(graph, removed), true);
  // What one round removes can show that a stretch beside it occurs only once.
  for (let simpler; (simpler = removeVariants(graph, removed)) !== graph;) {
    graph = canonicalize(removeErrors(simpler, removed), true);
  }
  return graph;
}

/** Marks the parts that are both tiny and far thinner than the sample: reads with several errors. */
function findDebris(graph: Graph, removed: Removed): Uint8Array {
  const lengths = sumOverComponents(graph, graph.kmers), least = DEBRIS_DEPTH * typicalDepth(graph);
  const masses = sumOverComponents(graph, graph.masses), marks = new Uint8Array(graph.unitigs);
  lengths.forEach((length, unitig) => {
    marks[unitig] = Number(length <= DEBRIS_LENGTH * graph.k && masses[unitig] < least * length);
  });
  removed.tips += marks.reduce((a, b) => a + b, 0);
  return marks;
}
