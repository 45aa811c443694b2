// Estimates the depth of one copy of the genome around each unitig of a graph that is free of errors.
//
// Every copy that enters a repeat must leave it, so a repeat lies between forks, and long unitigs
// that do not fork hold the fewest copies. The nearest of those speak for the place.

import { GAUGE_LENGTH, GAUGE_TOTAL, GAUGE_WEIGHT, MAX_GAUGE_VISITS } from "../thresholds";
import { depthOf, lengthOf, linkOf, NO_EDGE, outDegree, setWord, unitigs, wordAt } from "./arrays";

const MOST_NEARBY = MAX_GAUGE_VISITS + 8;

/** For each unitig, its answer or 0, and one more than the last unitig from which it was seen. */
let known: usize = 0;
let seenFrom: usize = 0;
/** Two lists of edges. */
let nearby: usize = 0;
let gauges: usize = 0;

export function gaugeBytes(count: i32): i32 {
  return 12 * count + 8 * MOST_NEARBY;
}

export function useGauges(work: usize): void {
  known = work;
  seenFrom = known + 8 * unitigs;
  nearby = seenFrom + 4 * unitigs;
  gauges = nearby + 4 * MOST_NEARBY;
  memory.fill(work, 0, 12 * unitigs);
}

function weightOf(edge: i32): i32 {
  return min(lengthOf(edge), GAUGE_WEIGHT);
}

/** The depth that has half of the weight on each side of it. Sorts the list. */
function medianDepth(edges: usize, count: i32): f64 {
  let total = 0;
  for (let sorted = 0; sorted < count; sorted++) {
    const edge = wordAt(edges, sorted), depth = depthOf(edge);
    let at = sorted;
    for (; at > 0 && depthOf(wordAt(edges, at - 1)) > depth; at--) {
      setWord(edges, at, wordAt(edges, at - 1));
    }
    setWord(edges, at, edge);
    total += weightOf(edge);
  }
  let at = 0;
  while ((total -= 2 * weightOf(wordAt(edges, at))) > 0) at++;
  return depthOf(wordAt(edges, at));
}

function measure(start: i32): f64 {
  let seen = 1, found = 0;
  setWord(nearby, 0, 2 * start);
  setWord(seenFrom, start, start + 1);
  for (let at = 0, total = 0; at < seen; at++) {
    const edge = wordAt(nearby, at);
    if (lengthOf(edge) >= GAUGE_LENGTH && max(outDegree(edge), outDegree(edge + 1)) <= 1) {
      setWord(gauges, found++, edge);
      if ((total += weightOf(edge)) >= GAUGE_TOTAL) break;
    }
    if (seen > MAX_GAUGE_VISITS) continue;
    for (let cell = 0; cell < 8; cell++) {
      const next = inline.always(linkOf(edge + (cell >> 2), cell & 3));
      if (next == NO_EDGE || wordAt(seenFrom, next >> 1) == start + 1) continue;
      setWord(seenFrom, next >> 1, start + 1);
      setWord(nearby, seen++, next & ~1);
    }
  }
  return found > 0 ? medianDepth(gauges, found) : medianDepth(nearby, seen);
}

/** Remembers its answers. The graph must be canonical. */
export function copyDepth(edge: i32): f64 {
  const answer = known + 8 * (edge >> 1);
  if (load<f64>(answer) == 0) store<f64>(answer, measure(edge >> 1));
  return load<f64>(answer);
}
