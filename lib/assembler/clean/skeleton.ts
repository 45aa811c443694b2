// Reduces a graph to its skeleton: the majority's paths, without any branch that might be a variant.

import { compact } from "../graph/compact.ts";
import type { Graph } from "../graph/graph.ts";
import { ALLELES, ARTEFACTS, STRAYS } from "./layout.ts";
import { strikeBranches } from "./pruning.ts";
import { SKELETON_ROUNDS } from "./thresholds.ts";

export interface Skeleton {
  graph: Graph;
  real: Graph;
  /** For each unitig of the real graph, the skeleton's that holds or replaced it, or -1. */
  hosts: Int32Array;
  /** 1 for each unitig of the real graph that was replaced. */
  popped: Uint8Array;
}

/** The graph must be canonical: ties are settled by number. */
export function findSkeleton(graph: Graph): Skeleton {
  const hosts = Int32Array.from(graph.kmers.keys());
  const skeleton = { graph, real: graph, hosts, popped: new Uint8Array(graph.unitigs) };
  function simplify(share: number): void {
    while (simplifyOnce(skeleton, ALLELES, share) || simplifyOnce(skeleton, ARTEFACTS, share));
  }
  SKELETON_ROUNDS.forEach(simplify);
  while (simplifyOnce(skeleton, STRAYS, 1)) simplify(1);
  return skeleton;
}

/**
 * One round, in which each branch of a kind is replaced by its rival. False if there was none. A stray
 * is too slight to be the way into a repeat's copy, and has no heir.
 */
function simplifyOnce(skeleton: Skeleton, kind: number, share: number): boolean {
  const { graph, real, hosts, popped } = skeleton, struck = strikeBranches(graph, kind, share);
  if (!struck) return false;
  const { marks, heirs } = struck, compacted = compact(graph, marks, graph !== real);
  for (let unitig = 0; unitig < hosts.length; unitig++) {
    let host = hosts[unitig];
    if (host < 0) continue;
    if (kind !== STRAYS) popped[unitig] |= marks[host];
    while (kind !== STRAYS && marks[host]) host = heirs[host];
    hosts[unitig] = compacted.hosts[2 * host] >> 1;
  }
  skeleton.graph = compacted.graph;
  return true;
}
