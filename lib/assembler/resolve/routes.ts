// Lists the paths between two stuck walks that the reads allow.

import { SAMPLED_DEPTH } from "../align/align.ts";
import type { Evidence } from "./evidence.ts";
import { pathLength, reversePath } from "../graph/edge_path.ts";
import { LocalReads } from "./local_reads.ts";
import { Path } from "./path.ts";
import type { Walk } from "./walk.ts";
import {
  EXPECTED_READS,
  MAX_ROUTES,
  MAX_SEARCH_STEPS,
  MIN_LINKS,
  OVERSTRETCHED,
} from "./thresholds.ts";

/** The paths to `target` that open as `ahead` does and close as `back` does, or none if too many. */
export function listRoutes(
  evidence: Evidence,
  ahead: Walk,
  back: Walk,
  target: number,
  isAnchor: Uint8Array,
): number[][] {
  const { graph, fragments } = evidence;
  const path = new Path(evidence, ahead.extension.edges), closing = reversePath(back.path);
  const first = path.edges.length - ahead.path.length;
  const limit = Math.min(
    path.length + fragments.reach + pathLength(graph, closing),
    path.starts[first] + longestGap(evidence, path.edges[first - 1], target),
  );
  const window = evidence.readKmers *
    (1 - EXPECTED_READS / Math.min(ahead.extension.depth, SAMPLED_DEPTH));
  const local = new LocalReads(evidence, ahead, back);
  const routes: number[][] = [];
  let steps = 0;
  function visit(): void {
    for (const edge of local.narrow(path, spannedOptions(evidence, path, window))) {
      if (++steps > MAX_SEARCH_STEPS || routes.length > MAX_ROUTES) return;
      if (edge === target) {
        const from = path.edges.length - closing.length;
        if (path.agrees(closing, from)) routes.push(path.edges.slice(first));
      } else if (!isAnchor[edge >> 1] && path.length + graph.length(edge) <= limit) {
        path.append(edge);
        visit();
        path.pop();
      }
    }
  }
  visit();
  if (steps <= MAX_SEARCH_STEPS && routes.length <= MAX_ROUTES) return routes;
  ahead.gaveUp = back.gaveUp = true;
  return [];
}

/** The most k-mers between two anchors that would leave most of the pairs on both of them possible. */
function longestGap({ graph, fragments }: Evidence, anchor: number, target: number): number {
  const gaps = fragments.on(anchor).flatMap(({ begin, mate, library }) => {
    const step = mate?.path.indexOf(target) ?? -1;
    if (!mate || !library || step < 0 || target === anchor) return [];
    return library.most - (graph.length(anchor) - begin) -
      (mate.end - pathLength(graph, mate.path, step));
  });
  if (gaps.length < MIN_LINKS) return Infinity;
  return gaps.sort((a, b) => a - b)[Math.floor(OVERSTRETCHED * gaps.length)];
}

/** The edges that some read goes on with, after sharing the path's last `window` k-mers. */
function spannedOptions({ graph, fragments }: Evidence, path: Path, window: number): number[] {
  const options = graph.next(path.edges.at(-1)!);
  let from = path.edges.length - 1;
  while (from > 0 && path.length - path.starts[from] + 2 <= window) from--;
  if (options.length < 2 || from === path.edges.length - 1) return options;
  const context = path.edges.slice(from);
  return options.filter((edge) => fragments.isSpanned([...context, edge]));
}
