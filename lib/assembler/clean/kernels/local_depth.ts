// Estimates, around each unitig of the desk's graph, the depth of sequence that occurs once.
//
// Depth swings along a genome, and a thin molecule may share stretches with a deep one. So the
// graph is cut into heaviest paths, which take the deepest way at every fork and thus stay on one
// molecule, and each path is measured in a sliding window.

import {
  compare,
  depthOf,
  isWeaker,
  leading,
  lengthOf,
  linkOf,
  NO_EDGE,
  setWord,
  unitigs,
  wordAt,
} from "../../graph/kernels/arrays";
import {
  DEPTH_BLOCK,
  DEPTH_QUANTILE,
  DEPTH_WINDOW,
  OWN_DEPTH_LENGTH,
  TRUSTED_PATH,
} from "../thresholds";

/** The depth of a unitig that is on no path yet. */
const UNSEEN: f64 = -1;

let depths: usize = 0;
/** For each edge, the deepest of another unitig that follows it, or `NO_EDGE`. */
let deepest: usize = 0;
/** The edges of the short paths so far, each path closed by `NO_EDGE`, and then the path in hand. */
let paths: usize = 0;
let pathsEnd = 0;
let window: usize = 0;
let blocks: usize = 0;

function doubleAt(doubles: usize, index: i32): f64 {
  return load<f64>(doubles + 8 * index);
}

function setDouble(doubles: usize, index: i32, value: f64): void {
  store<f64>(doubles + 8 * index, value);
}

function deepestNext(edge: i32): i32 {
  let best = NO_EDGE;
  for (let base = 0; base < 4; base++) {
    const next = inline.always(linkOf(edge, base));
    if (next == NO_EDGE || next >> 1 == edge >> 1) continue;
    if (best == NO_EDGE || (best == (next ^ 1) ? compare(next, best) < 0 : isWeaker(best, next))) {
      best = next;
    }
  }
  return best;
}

/** Two edges are on one path if each is the other's deepest neighbour. */
function onward(edge: i32): i32 {
  const next = wordAt(deepest, edge);
  return next != NO_EDGE && wordAt(deepest, next ^ 1) == (edge ^ 1) ? next : NO_EDGE;
}

function isUnseen(edge: i32): bool {
  return doubleAt(depths, edge >> 1) == UNSEEN;
}

function windowDepth(block: i32, count: i32): f64 {
  const from = max(0, block - DEPTH_WINDOW), size = min(count, block + DEPTH_WINDOW + 1) - from;
  for (let sorted = 0; sorted < size; sorted++) {
    const depth = doubleAt(blocks, from + sorted);
    let at = sorted;
    for (; at > 0 && doubleAt(window, at - 1) > depth; at--) {
      setDouble(window, at, doubleAt(window, at - 1));
    }
    setDouble(window, at, depth);
  }
  return doubleAt(window, <i32> (DEPTH_QUANTILE * <f64> size));
}

/** Measures the `edges` from index `first` of `paths` on, by `step`. They have `length` k-mers. */
function measure(first: i32, step: i32, edges: i32, length: i32): void {
  const count = (length + DEPTH_BLOCK - 1) / DEPTH_BLOCK, size = <f64> length / <f64> count;
  memory.fill(blocks, 0, 8 * count);
  let position: f64 = 0;
  for (let at = 0; at < edges; at++) {
    const edge = wordAt(paths, first + step * at);
    const end = position + <f64> lengthOf(edge), depth = depthOf(edge);
    for (let block = floor(position / size); block * size < end; block++) {
      const shared = min(end, (block + 1) * size) - max(position, block * size);
      const index = min(<i32> block, count - 1);
      setDouble(blocks, index, doubleAt(blocks, index) + depth * shared / size);
    }
    position = end;
  }
  let latest = -1, depth: f64 = 0;
  position = 0;
  for (let at = 0; at < edges; at++) {
    const edge = wordAt(paths, first + step * at);
    const block = <i32> ((position + <f64> lengthOf(edge) / 2) / size);
    if (block != latest) depth = windowDepth(latest = block, count);
    setDouble(depths, edge >> 1, depth);
    position += <f64> lengthOf(edge);
  }
}

function takePath(edge: i32): void {
  const first = pathsEnd;
  let end = first, length = 0;
  for (; edge != NO_EDGE && isUnseen(edge); edge = onward(edge)) {
    setDouble(depths, edge >> 1, 0);
    setWord(paths, end++, edge);
    length += lengthOf(edge);
  }
  if (length >= OWN_DEPTH_LENGTH) {
    const isForward = compare(wordAt(paths, first), wordAt(paths, end - 1) ^ 1) <= 0;
    measure(isForward ? first : end - 1, isForward ? 1 : -1, end - first, length);
  }
  setWord(paths, end, NO_EDGE);
  if (length < TRUSTED_PATH) pathsEnd = end + 1;
}

function knownDepth(edge: i32): f64 {
  return edge == NO_EDGE || doubleAt(depths, edge >> 1) == 0
    ? Infinity
    : doubleAt(depths, edge >> 1);
}

/** A short path may be all repeat, so it is no deeper than what it joins. False if none was. */
function inherit(): bool {
  let isChanged = false;
  for (let first = 0, end = 0; first < pathsEnd; first = ++end) {
    while (wordAt(paths, end) != NO_EDGE) end++;
    const before = wordAt(deepest, wordAt(paths, first) ^ 1);
    const least = min(knownDepth(before), knownDepth(wordAt(deepest, wordAt(paths, end - 1))));
    for (let at = first; at < end; at++) {
      if (least >= knownDepth(wordAt(paths, at))) continue;
      setDouble(depths, wordAt(paths, at) >> 1, least);
      isChanged = true;
    }
  }
  return isChanged;
}

/**
 * Writes a double for each unitig. Islands without a depth of their own get 0. `work` has four words
 * for each unitig, and a double for each block of the graph and of one window.
 */
export function findLocalDepths(out: usize, work: usize): void {
  const edges = 2 * unitigs;
  depths = out;
  deepest = work;
  paths = deepest + 4 * edges;
  pathsEnd = 0;
  window = paths + 4 * edges;
  blocks = window + 8 * (2 * DEPTH_WINDOW + 1);
  for (let edge = 0; edge < edges; edge++) {
    setWord(deepest, edge, deepestNext(edge));
    setDouble(depths, edge >> 1, UNSEEN);
  }
  for (let edge = 0; edge < edges; edge++) {
    if (isUnseen(edge) && onward(edge ^ 1) == NO_EDGE) takePath(edge);
  }
  // What is left lies on cycles, each of which is opened at its weakest unitig.
  for (let edge = 0; edge < edges; edge += 2) {
    if (!isUnseen(edge)) continue;
    let weakest = edge;
    for (let next = onward(edge); next != edge; next = onward(next)) {
      if (isWeaker(next, weakest)) weakest = next;
    }
    takePath(leading(weakest));
  }
  while (inherit());
}
