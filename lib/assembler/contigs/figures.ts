// Measures contigs, one by one and in groups, for the summary and the verdict.

import { countGc } from "../graph/letters.ts";
import type { Contig, ContigSummary, Portion, SetAsideSummary } from "../result.ts";
import type { Finished } from "./finish.ts";
import { SET_ASIDE_MEANINGS } from "./set_aside.ts";
import { medianDepth, totalLength, type Unnamed } from "./totals.ts";

export function round(value: number, digits: number): number {
  return Number(value.toFixed(digits));
}

export function describeContig(contig: Contig): ContigSummary {
  const { name, sequence, depth, circular, ends, terminalRepeat, startsAt } = contig;
  const gc = round(countGc(sequence) / sequence.length, 4);
  const figures = { name, length: sequence.length, depth: round(depth, 1), gc, circular, ends };
  return { ...figures, ...terminalRepeat ? { terminalRepeat } : {}, ...startsAt && { startsAt } };
}

function segmentsOf(contigs: Unnamed[]): Set<number> {
  return new Set(contigs.flatMap(({ path }) => path.map(({ segment }) => segment)));
}

/** `readShares` has each segment's share of all reads. What the other `kept` contigs hold is theirs. */
export function describePortion(
  contigs: Unnamed[],
  kept: Unnamed[],
  readShares: number[],
): Portion {
  const paths = new Set(contigs.map(({ path }) => path));
  const taken = segmentsOf(kept.filter(({ path }) => !paths.has(path)));
  const length = totalLength(contigs), segments = [...segmentsOf(contigs).difference(taken)];
  return {
    contigs: contigs.length,
    length,
    depth: round(medianDepth(contigs), 1),
    gc: round(countGc(contigs.map(({ sequence }) => sequence).join("")) / Math.max(1, length), 4),
    readShare: round(segments.reduce((sum, segment) => sum + readShares[segment], 0), 4),
  };
}

export function describeSetAside(
  { contigs, setAside }: Finished,
  readShares: number[],
): SetAsideSummary[] {
  const groups = Map.groupBy(setAside, ({ reason }) => reason);
  const order = Object.keys(SET_ASIDE_MEANINGS);
  return [...groups].sort(([a], [b]) => order.indexOf(a) - order.indexOf(b))
    .map(([reason, group]) => ({ reason, ...describePortion(group, contigs, readShares) }));
}
