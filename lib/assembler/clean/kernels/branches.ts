// Recognises the branches that a genome can do without: alleles, and what amplifying it has added.
//
// Each test is given an edge that has a rival, and never lets it go where that would leave a dead
// end. `share` is the most of its rival's depth that the edge may have in this round.

import {
  anyNext,
  depthOf,
  entryOf,
  lengthOf,
  NO_EDGE,
  setWord,
  unitigs,
  wordAt,
} from "../../graph/kernels/arrays";
import { copyDepth, gaugeBytes, useGauges } from "../../graph/kernels/copy_depth";
import { k } from "../../kernels/kmer";
import { ALLELES, STRAYS } from "../layout";
import {
  AMPLE_DEPTH,
  CREDIBLE_RIVAL,
  DEFECT,
  FAR_OUTWEIGHED,
  JUNCTION,
  MAX_AMPLIFIED,
  MAX_BUBBLE,
  MAX_SIDE_PATH,
  MINORITY,
  STUB_LENGTH,
  THIN,
} from "../thresholds";
import {
  BESIDE_BYTES,
  followMajority,
  followParallel,
  isLikePath,
  pathEdge,
  pathEdges,
  pathLength,
  useBeside,
} from "./beside";
import {
  isStruck,
  listWeakestFirst,
  partLength,
  rivalOf,
  strike,
  strongestNext,
  useMarks,
} from "./pruning";
import { joinsTandemCopies, tandemBytes, useTandem } from "./tandem";

export function pruningBytes(): i32 {
  return BESIDE_BYTES + 12 * unitigs + tandemBytes(unitigs) + gaugeBytes(unitigs);
}

/** `marks` has a byte for each unitig. */
export function usePruning(marks: usize, work: usize): void {
  useBeside(work);
  useMarks(marks, work += BESIDE_BYTES);
  useTandem(work += 12 * unitigs);
  useGauges(work + tandemBytes(unitigs));
}

function endsHere(edge: i32): bool {
  return strongestNext(edge, NO_EDGE) == NO_EDGE;
}

/** Whether a deeper path of like sequence runs beside the edge. */
function isAllele(edge: i32, rival: i32, share: f64): bool {
  if (depthOf(edge) > share * depthOf(rival)) return false;
  const isTip = endsHere(edge);
  if (isTip ? lengthOf(edge) > MAX_SIDE_PATH && share > MINORITY : rivalOf(edge ^ 1) == NO_EDGE) {
    return false;
  }
  return followParallel(edge, rival, isTip) && isLikePath(edge) &&
    !joinsTandemCopies(edge, lengthOf(edge) + k);
}

/**
 * Whether the edge is a short dead end or cross-link, as mispriming, fold-backs and defective
 * viruses make. Those can be deeper than the genome, but they bring no sequence of their own.
 */
function isArtefact(edge: i32, rival: i32, share: f64): bool {
  const length = lengthOf(edge), isTip = endsHere(edge), back = isTip ? rival : rivalOf(edge ^ 1);
  if (length > MAX_SIDE_PATH || back == NO_EDGE) return false;
  const depth = depthOf(edge), weaker = <f64> min(entryOf(rival), entryOf(back));
  const isMinority = depth <= min(share, MINORITY) * weaker;
  const isAmple = depth + weaker >= <f64> AMPLE_DEPTH;
  // A deeper one must be a bare junction.
  const isJunction = share == 1 && length <= JUNCTION && weaker >= CREDIBLE_RIVAL * depth;
  if (!isMinority && !isJunction) return false;
  followMajority(rival, edge);
  if (isTip) return isAmple && (isMinority || pathLength(pathEdges) > length);
  if (joinsTandemCopies(edge, MAX_AMPLIFIED)) return false;

  let skipped = 0;
  for (let at = pathEdges; at > 0; at--) {
    if (anyNext(pathEdge(at - 1)) == anyNext(edge)) skipped = at;
  }
  if (depth <= weaker) return isAmple || skipped > 0;
  // Where most reads skip a stretch, it is a minority's insertion, unless it is much of the molecule.
  return <f64> pathLength(skipped) >= DEFECT * partLength(edge);
}

/** Whether the edge, at any length, is far thinner than the genome, or is a deep sample's stub. */
function isStray(edge: i32, rival: i32): bool {
  const own = <f64> entryOf(edge), other = <f64> entryOf(rival);
  if (own < FAR_OUTWEIGHED * other) return depthOf(edge) < THIN * copyDepth(edge);
  if (own + other < <f64> AMPLE_DEPTH) return false;
  followMajority(edge, NO_EDGE);
  const length = pathLength(pathEdges);
  if (length > STUB_LENGTH || !endsHere(pathEdge(pathEdges - 1))) return false;
  followMajority(rival, NO_EDGE);
  return length < pathLength(pathEdges);
}

/** Whether the edge is of a kind that layout.ts names. */
export function isBranchOf(kind: i32, edge: i32, share: f64): bool {
  const rival = rivalOf(edge);
  if (rival == NO_EDGE) return false;
  if (kind == STRAYS) return isStray(edge, rival);
  return kind == ALLELES ? isAllele(edge, rival, share) : isArtefact(edge, rival, share);
}

/**
 * One round, which strikes the branches of a kind, the weakest first, and counts them. `heirs` gets the
 * rival unitig of each. `list` is a word of scratch for each unitig.
 */
export function strikeBranches(kind: i32, share: f64, heirs: usize, list: usize): i32 {
  const count = listWeakestFirst(kind == STRAYS ? i32.MAX_VALUE : MAX_BUBBLE, list);
  let struck = 0;
  for (let at = 0; at < count; at++) {
    for (let edge = wordAt(list, at), last = edge + 1; edge <= last && !isStruck(edge); edge++) {
      if (!isBranchOf(kind, edge, share)) continue;
      setWord(heirs, edge >> 1, rivalOf(edge) >> 1);
      strike(edge);
      struck++;
    }
  }
  return struck;
}
