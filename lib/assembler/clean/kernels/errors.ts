// Judges each unitig of the desk's graph by its depth beside those that start where it does.

import {
  anyNext,
  depthOf,
  entryOf,
  isWeaker,
  lengthOf,
  linkOf,
  NO_EDGE,
  outDegree,
  unitigs,
} from "../../graph/kernels/arrays";
import { k } from "../../kernels/kmer";
import { SOUND, TIP, WEAK_BRANCH } from "../layout";
import {
  DWARFED,
  DWARFED_LENGTH,
  ERROR_LENGTH,
  FAR_OUTWEIGHED,
  TIP_LENGTH,
  WEAK_TIP,
  WEAK_TIP_LENGTH,
} from "../thresholds";

/** The strongest edge that starts at the same place, or `NO_EDGE` if it is this one. */
function strongestRival(edge: i32): i32 {
  const back = anyNext(edge ^ 1);
  if (back == NO_EDGE) return NO_EDGE;
  let strongest = edge;
  for (let base = 0; base < 4; base++) {
    const other = inline.always(linkOf(back ^ 1, base));
    if (other != NO_EDGE && other != edge && isWeaker(strongest, other)) strongest = other;
  }
  return strongest == edge ? NO_EDGE : strongest;
}

function isAtMost(edge: i32, lengthInK: f64): bool {
  return <f64> lengthOf(edge) <= lengthInK * <f64> k;
}

function isTip(edge: i32, rival: i32): bool {
  if (rival == NO_EDGE) return false;
  const share = depthOf(edge) / depthOf(rival), next = anyNext(edge);
  // A fold-back read leaves a branch that leads only back into itself.
  const foldsBack = share < WEAK_TIP && next == (edge ^ 1) && outDegree(edge) == 1;
  if (next != NO_EDGE && !foldsBack) return false;
  if (share < DWARFED) return isAtMost(edge, DWARFED_LENGTH);
  return share < WEAK_TIP ? isAtMost(edge, WEAK_TIP_LENGTH) : isAtMost(edge, TIP_LENGTH);
}

function isWeakBranch(edge: i32, rival: i32, backRival: i32, outweighed: f64): bool {
  const before = rival == NO_EDGE ? 0 : entryOf(rival);
  const after = backRival == NO_EDGE ? 0 : entryOf(backRival);
  const depth = depthOf(edge),
    weaker = <f64> min(before, after),
    stronger = <f64> max(before, after);
  // Errors that share reads form thickets, whose branches have a rival at one end only.
  if (depth < DWARFED * stronger) return isAtMost(edge, DWARFED_LENGTH);
  if (weaker == 0 || !isAtMost(edge, ERROR_LENGTH)) return false;
  return depth < outweighed * weaker || depth < FAR_OUTWEIGHED * stronger;
}

/** Writes a byte for each unitig. Under `outweighed` of both its rivals, a branch is weak. */
export function judgeUnitigs(outweighed: f64, out: usize): void {
  for (let edge = 0; edge < 2 * unitigs; edge += 2) {
    const rival = strongestRival(edge), backRival = strongestRival(edge + 1);
    let verdict = SOUND;
    if (isTip(edge, rival) || isTip(edge + 1, backRival)) verdict = TIP;
    else if (isWeakBranch(edge, rival, backRival, outweighed)) verdict = WEAK_BRANCH;
    store<u8>(out + (edge >> 1), verdict);
  }
}
