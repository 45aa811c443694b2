// Follows the paths that run beside a branch, and compares the branch with them.

import { basesOf, lengthOf, NO_EDGE, setWord, wordAt } from "../../graph/kernels/arrays";
import { k } from "../../kernels/kmer";
import {
  BUBBLE_SLACK,
  MAX_BUBBLE,
  MAX_BUBBLE_EDGES,
  MAX_DELETION,
  MIN_SHARED,
  SHORT_ALLELE,
} from "../thresholds";
import { strongestNext } from "./pruning";

const WORDS = 65536;
export const BESIDE_BYTES = 4 * (MAX_BUBBLE_EDGES + WORDS);

/** The path that was last followed. */
let path: usize = 0;
export let pathEdges = 0;

/** For each 8-mer, where it last lay. Each comparison counts on from where the one before ended. */
let places: usize = 0;
let origin = 0;

export function useBeside(work: usize): void {
  path = work;
  places = work + 4 * MAX_BUBBLE_EDGES;
  origin = i32.MAX_VALUE;
}

export function pathEdge(at: i32): i32 {
  return wordAt(path, at);
}

/** The k-mers of the path's first `count` edges. */
export function pathLength(count: i32): i32 {
  let length = 0;
  for (let at = 0; at < count; at++) length += lengthOf(pathEdge(at));
  return length;
}

function isOnPath(edge: i32): bool {
  for (let at = 0; at < pathEdges; at++) if (pathEdge(at) == edge) return true;
  return false;
}

/** Follows the deepest path from `edge` on that avoids the unitig of `except`, as far as a deletion goes. */
export function followMajority(edge: i32, except: i32): void {
  pathEdges = 0;
  for (let length = 0; edge != NO_EDGE && !isOnPath(edge); edge = strongestNext(edge, except)) {
    if ((length += lengthOf(edge)) > MAX_DELETION && pathEdges > 0) break;
    setWord(path, pathEdges++, edge);
    if (pathEdges >= MAX_BUBBLE_EDGES) break;
  }
}

/** Follows the majority from `rival` on. True if it meets the path from `edge` after a like distance. */
export function followParallel(edge: i32, rival: i32, isTip: bool): bool {
  let own = strongestNext(edge, NO_EDGE), ownDistance = lengthOf(edge);
  pathEdges = 0;
  for (let other = rival, distance = 0, steps = 0; steps < MAX_BUBBLE_EDGES; steps++) {
    if (isTip && distance >= ownDistance) return true;
    if (other == NO_EDGE || other >> 1 == edge >> 1 || distance > MAX_BUBBLE) return false;
    if (other == own) {
      return <f64> abs(distance - ownDistance) <= max(<f64> k, BUBBLE_SLACK * <f64> distance);
    }
    // The side that is behind moves.
    if (isTip || distance + lengthOf(other) <= ownDistance + lengthOf(own)) {
      setWord(path, pathEdges++, other);
      distance += lengthOf(other);
      other = strongestNext(other, NO_EDGE);
    } else {
      ownDistance += lengthOf(own);
      own = strongestNext(own, NO_EDGE);
      if (own == NO_EDGE) return false;
    }
  }
  return false;
}

function wordOf(edge: i32, offset: i32): i32 {
  return <i32> basesOf(edge, offset) & WORDS - 1;
}

/** Two unrelated stretches between the copies of a repeat can be equally long. Strains share 8-mers. */
export function isLikePath(edge: i32): bool {
  const length = lengthOf(edge);
  if (length <= SHORT_ALLELE * k) return true;
  if (origin > 1 << 30) {
    memory.fill(places, 0, 4 * WORDS);
    origin = 1;
  }
  const slack = <f64> k + BUBBLE_SLACK * <f64> length, reach = length + <i32> ceil(slack);
  for (let step = 0, start = 0; step < pathEdges; start += lengthOf(pathEdge(step++))) {
    const other = pathEdge(step), end = min(lengthOf(other), reach - start);
    for (let at = 0; at < end; at++) setWord(places, wordOf(other, at), origin + start + at);
  }
  let shared = 0;
  for (let at = k; at < length; at++) {
    const place = wordAt(places, wordOf(edge, at)) - origin;
    shared += <i32> (place >= 0 && <f64> abs(place - at) <= slack);
  }
  origin += reach;
  return <f64> shared >= MIN_SHARED * <f64> (length - k);
}
