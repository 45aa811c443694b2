// Reduces a graph to its skeleton: the majority's paths, without any branch that might be a variant.

import { compact } from "../graph/compact.ts";
import { type Graph, NO_EDGE } from "../graph/graph.ts";
import { isAllele, isArtefact, isStray } from "./branches.ts";
import { Pruning } from "./pruning.ts";
import { MAX_BUBBLE, SKELETON_ROUNDS } from "./thresholds.ts";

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
    while (
      pop(skeleton, (pruning, edge) => isAllele(pruning, edge, share)) ||
      pop(skeleton, (pruning, edge) => isArtefact(pruning, edge, share))
    );
  }
  SKELETON_ROUNDS.forEach(simplify);
  while (setAsideStrays(skeleton)) simplify(1);
  return skeleton;
}

/** Leaves out, with no heir, the branches that are too slight to be the way into a repeat's copy. */
function setAsideStrays(skeleton: Skeleton): boolean {
  const { graph, hosts } = skeleton, pruning = new Pruning(graph);
  for (const unitig of pruning.weakestFirst(Infinity)) {
    const edge = 2 * unitig;
    pruning.marks[unitig] = Number([edge, edge + 1].some((way) => isStray(pruning, way)));
  }
  if (!pruning.marks.includes(1)) return false;
  const moved = strike(skeleton, pruning.marks);
  skeleton.hosts = hosts.map((host) => host < 0 ? host : moved[2 * host] >> 1);
  return true;
}

/** One round, in which each edge that `goes` is replaced by its rival. False if none did. */
function pop(skeleton: Skeleton, goes: (pruning: Pruning, edge: number) => boolean): boolean {
  const { graph, hosts, popped } = skeleton;
  const pruning = new Pruning(graph), { marks } = pruning;
  const heirs = new Int32Array(graph.unitigs);
  for (const unitig of pruning.weakestFirst(MAX_BUBBLE)) {
    for (const edge of [2 * unitig, 2 * unitig + 1]) {
      const rival = pruning.rival(edge);
      if (marks[unitig] || rival === NO_EDGE || !goes(pruning, edge)) continue;
      [marks[unitig], heirs[unitig]] = [1, rival >> 1];
    }
  }
  if (!marks.includes(1)) return false;

  const moved = strike(skeleton, marks);
  for (let unitig = 0; unitig < hosts.length; unitig++) {
    let host = hosts[unitig];
    if (host < 0) continue;
    popped[unitig] |= marks[host];
    while (marks[host]) host = heirs[host];
    hosts[unitig] = moved[2 * host] >> 1;
  }
  return true;
}

/** Gives the edges' new hosts. */
function strike(skeleton: Skeleton, marks: Uint8Array): Int32Array {
  const { graph, hosts } = compact(skeleton.graph, marks, skeleton.graph !== skeleton.real);
  skeleton.graph = graph;
  return hosts;
}
