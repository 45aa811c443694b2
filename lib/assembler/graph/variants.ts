// Follows the majority where strains differ, and keeps the differences between a repeat's copies.
//
// Both look like bubbles. So all bubbles are popped in a trial graph, and then each unitig of that
// graph is judged whole: if it has the depth of a single copy, its bubbles were variants.

import { findBaselines } from "./baseline.ts";
import { compact } from "./compact.ts";
import type { Removed } from "./errors.ts";
import { type Graph, NO_EDGE } from "./graph.ts";

/** The weakest go first, so that the majority is whole when the closer cases are judged. */
const SHARES = [0.1, 0.3, 0.6, 1];
/** How far two branches may run before they meet again, in bases. */
const MAX_BUBBLE = 2000;
const MAX_SINGLE_COPY = 1.45;

/** The trial graph, and for each unitig of the real graph, the trial's that holds or replaced it. */
interface Trial {
  graph: Graph;
  hosts: Int32Array;
  popped: Uint8Array;
}

/** The graph must be canonical: ties are settled by number. */
export function removeVariants(graph: Graph, removed: Removed): Graph {
  const hosts = Int32Array.from(graph.kmers.keys());
  const trial: Trial = { graph, hosts, popped: new Uint8Array(graph.unitigs) };
  for (const share of SHARES) while (popBubbles(trial, share));

  const masses = new Float64Array(trial.graph.unitigs);
  hosts.forEach((host, unitig) => masses[host] += graph.masses[unitig]);
  const baselines = findBaselines(trial.graph, masses);
  const marks = trial.popped.map((popped, unitig) => {
    const host = hosts[unitig];
    return Number(popped && isSingleCopy(trial.graph, host, masses[host], baselines[host]));
  });
  marks.forEach((mark, unitig) => {
    const isCommon = graph.depth(2 * unitig) >= Math.max(5, 0.1 * baselines[hosts[unitig]]);
    removed[isCommon ? "variants" : "weakBranches"] += mark;
  });
  return compact(graph, marks).graph;
}

function isSingleCopy(graph: Graph, unitig: number, mass: number, baseline: number): boolean {
  const forks = Number(graph.outDegree(2 * unitig) > 1) +
    Number(graph.outDegree(2 * unitig + 1) > 1);
  const length = graph.kmers[unitig], copies = mass / length / baseline;
  if (forks === 0 && length >= 1000) return true;
  return copies < (forks === 2 ? 1.15 : MAX_SINGLE_COPY) && length >= (forks === 0 ? 100 : 500);
}

/** One round, weakest first. False if nothing was popped. */
function popBubbles(trial: Trial, share: number): boolean {
  const { graph, hosts, popped } = trial;
  const marks = new Uint8Array(graph.unitigs);
  const heirs = Int32Array.from(graph.kmers.keys());
  const candidates = [...heirs].filter((unitig) => graph.kmers[unitig] <= MAX_BUBBLE);
  candidates.sort((a, b) => graph.depth(2 * a) - graph.depth(2 * b) || a - b);
  for (const unitig of candidates) {
    let heir = findHeir(graph, marks, 2 * unitig, share);
    if (heir === NO_EDGE) heir = findHeir(graph, marks, 2 * unitig + 1, share);
    if (heir === NO_EDGE) continue;
    marks[unitig] = 1;
    heirs[unitig] = heir >> 1;
  }
  if (!marks.includes(1)) return false;

  const compacted = compact(graph, marks);
  hosts.forEach((host, unitig) => {
    popped[unitig] |= marks[host];
    while (marks[host]) host = heirs[host];
    hosts[unitig] = compacted.hosts[2 * host] >> 1;
  });
  trial.graph = compacted.graph;
  return true;
}

function strongest(graph: Graph, marks: Uint8Array, edges: number[]): number {
  let best = NO_EDGE;
  for (const edge of edges) {
    if (!marks[edge >> 1] && (best === NO_EDGE || graph.isWeaker(best, edge))) best = edge;
  }
  return best;
}

/** The stronger edge that runs beside this one, if this one can go without leaving a dead end. */
function findHeir(graph: Graph, marks: Uint8Array, edge: number, share: number): number {
  const others = (own: number): number[] => graph.rivals(own).filter((it) => it >> 1 !== own >> 1);
  const rival = strongest(graph, marks, others(edge));
  if (rival === NO_EDGE || graph.depth(edge) > share * graph.depth(rival)) return NO_EDGE;
  if (strongest(graph, marks, others(edge ^ 1)) === NO_EDGE) return NO_EDGE;

  const beside = followMajority(graph, marks, rival, edge);
  for (const [meeting, distance] of followMajority(graph, marks, edge, NO_EDGE)) {
    const other = beside.get(meeting);
    if (other === undefined) continue;
    return Math.abs(distance - other) <= Math.max(graph.k, 0.1 * other) ? rival : NO_EDGE;
  }
  return NO_EDGE;
}

/** The edges along the strongest path from `edge` on, each with the distance to its start. */
function followMajority(
  graph: Graph,
  marks: Uint8Array,
  edge: number,
  avoided: number,
): Map<number, number> {
  const path = new Map<number, number>();
  for (let distance = 0; edge !== NO_EDGE && distance <= MAX_BUBBLE && path.size < 64;) {
    if (path.has(edge) || edge >> 1 === avoided >> 1) break;
    path.set(edge, distance);
    distance += graph.length(edge);
    edge = strongest(graph, marks, graph.next(edge));
  }
  return path;
}
