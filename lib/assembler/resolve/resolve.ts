// Resolves repeats: joins anchors into chains where the walks between them agree.

import { NO_EDGE } from "../graph/graph.ts";
import { reversePath } from "./fragments.ts";
import type { Evidence } from "./evidence.ts";
import { type Walk, walk } from "./walk.ts";

/** Anchors and the repeats between them. */
export interface Chain {
  path: number[];
  circular: boolean;
  /** How the chain is known to go on at its first and last edge, outwards. */
  before: number[];
  after: number[];
}

/** Long anchors go first. Shorter ones that no bridge has crossed then join in. */
const ANCHOR_LENGTHS = [1000, 150];

/** From the end of an anchor, over `path`, to the start of `target`. */
interface Bridge {
  path: number[];
  target: number;
}

export function resolveRepeats(evidence: Evidence): { chains: Chain[]; bridges: number } {
  const { graph, copies } = evidence;
  const isAnchor = new Uint8Array(graph.unitigs), isCrossed = new Uint8Array(graph.unitigs);
  const bridges = new Map<number, Bridge>();
  let walks = new Map<number, Walk>();
  for (const least of ANCHOR_LENGTHS) {
    for (let edge = 0; edge < graph.edges && graph.length(edge) >= least; edge += 2) {
      if (!isCrossed[edge >> 1] && copies.isAnchor(edge)) isAnchor[edge >> 1] = 1;
    }
    for (let before = -1; bridges.size > before;) {
      before = bridges.size;
      walks = walkOpenEnds(evidence, isAnchor, bridges);
      for (const [end, bridge] of findBridges(walks)) {
        bridges.set(end, bridge);
        bridges.set(bridge.target ^ 1, { path: reversePath(bridge.path), target: end ^ 1 });
        for (const edge of bridge.path) isCrossed[edge >> 1] = 1;
      }
    }
  }
  (globalThis as any).debugWalks?.(evidence, walks, isAnchor);
  const crossings = [...bridges.values()].filter((bridge) => bridge.path.length > 0);
  return { chains: linkChains(isAnchor, bridges, walks), bridges: crossings.length / 2 };
}

function walkOpenEnds(
  evidence: Evidence,
  isAnchor: Uint8Array,
  bridges: Map<number, Bridge>,
): Map<number, Walk> {
  const walks = new Map<number, Walk>();
  for (let end = 0; end < evidence.graph.edges; end++) {
    if (!isAnchor[end >> 1] || bridges.has(end)) continue;
    const back = [end ^ 1];
    for (let length = evidence.graph.length(end); length < evidence.fragments.reach;) {
      const bridge = bridges.get(back.at(-1)!);
      if (!bridge) break;
      back.push(...bridge.path, bridge.target);
      length += evidence.graph.length(bridge.target);
    }
    walks.set(end, walk(evidence, reversePath(back), isAnchor));
  }
  return walks;
}

/** The walks that the walk back from their target confirms, or at least does not dispute. */
function findBridges(walks: Map<number, Walk>): Map<number, Bridge> {
  const claims = Map.groupBy(walks.values(), (walk) => walk.target);
  const bridges = new Map<number, Bridge>();
  for (const [end, { path, target }] of walks) {
    const back = walks.get(target ^ 1);
    if (target === NO_EDGE || !back || target === (end ^ 1)) continue;
    const isMutual = back.target === (end ^ 1);
    if (isMutual ? end > (target ^ 1) : claims.get(target)!.length > 1 || claims.has(end ^ 1)) {
      continue;
    }
    if (isMutual || isUndisputed([...reversePath(path), end ^ 1], back)) {
      bridges.set(end, { path, target });
    }
  }
  return bridges;
}

/** Whether a walk that got stuck was on `path`, and leaned towards it. */
function isUndisputed(path: number[], stuck: Walk): boolean {
  if (stuck.target !== NO_EDGE || stuck.path.some((edge, at) => edge !== path[at])) return false;
  const own = stuck.votes.get(path[stuck.path.length]) ?? 0;
  const others = [...stuck.votes.values()].reduce((a, b) => a + b, 0) - own;
  return own > 3 * others;
}

function linkChains(
  isAnchor: Uint8Array,
  bridges: Map<number, Bridge>,
  walks: Map<number, Walk>,
): Chain[] {
  const isLinked = new Uint8Array(isAnchor.length);
  const chains: Chain[] = [];
  function follow(from: number): number[] {
    const path: number[] = [];
    for (let bridge = bridges.get(from); bridge; bridge = bridges.get(bridge.target)) {
      path.push(...bridge.path, bridge.target);
      isLinked[bridge.target >> 1] = 1;
      if (bridge.target === from) break;
    }
    return path;
  }
  for (let edge = 0; edge < 2 * isAnchor.length; edge += 2) {
    if (!isAnchor[edge >> 1] || isLinked[edge >> 1]) continue;
    const ahead = follow(edge);
    if (ahead.at(-1) === edge) {
      chains.push({ path: [edge, ...ahead.slice(0, -1)], circular: true, before: [], after: [] });
      continue;
    }
    const path = [...reversePath(follow(edge ^ 1)), edge, ...ahead];
    const [before, after] = [path[0] ^ 1, path.at(-1)!].map((end) => walks.get(end)!.path);
    chains.push({ path, circular: false, before, after });
  }
  return chains;
}
