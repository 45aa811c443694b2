// Tells whether a branch closes a cycle of tandem copies, which a genome cannot do without.

import {
  depthOf,
  lengthOf,
  linkOf,
  NO_EDGE,
  setWord,
  unitigs,
  wordAt,
} from "../../graph/kernels/arrays";
import { copyDepth } from "../../graph/kernels/copy_depth";
import { MAX_CYCLE_VISITS } from "../../graph/thresholds";
import { THIN } from "../thresholds";
import { isStruck } from "./pruning";

/** For each edge, the fewest k-mers up to its end, or 0 outside a search. */
let distances: usize = 0;
let open: usize = 0;

export function tandemBytes(count: i32): i32 {
  return 8 * count + 4 * (4 * MAX_CYCLE_VISITS + 1);
}

export function useTandem(work: usize): void {
  memory.fill(distances = work, 0, 8 * unitigs);
  open = work + 8 * unitigs;
}

/** Whether the edge is as deep as a copy of the genome, and lies on a cycle of such edges, of at most `unit` k-mers. */
export function joinsTandemCopies(edge: i32, unit: i32): bool {
  const least = THIN * copyDepth(edge);
  if (isStruck(edge) || depthOf(edge) < least) return false;
  let count = 1, isClosed = false;
  setWord(open, 0, edge);
  for (let at = 0; at < count && at < MAX_CYCLE_VISITS && !isClosed; at++) {
    const from = wordAt(open, at);
    for (let base = 0; base < 4; base++) {
      const next = linkOf(from, base);
      if (next == NO_EDGE || isStruck(next) || depthOf(next) < least) continue;
      const distance = wordAt(distances, from) + lengthOf(next), known = wordAt(distances, next);
      if (distance > unit) continue;
      if (next == edge) isClosed = true;
      else if (known == 0 || distance < known) {
        setWord(distances, next, distance);
        setWord(open, count++, next);
      }
    }
  }
  while (count > 0) setWord(distances, wordAt(open, --count), 0);
  return isClosed;
}
