// Counts the votes along one unitig: the changes that win, and the sites with a second allele.

import { readWord } from "../graph/packed.ts";
import { DELETION, INSERTION, SUBSTITUTION } from "./layout.ts";
import { isAllele, outvotes, type Support, votesOf } from "./odds.ts";
import type { ByStrand, Candidate, Site } from "./pileup.ts";
import type { Correction } from "./polish.ts";
import { MIN_VOTES } from "./thresholds.ts";

/** A site at which the sample has a second allele, or at which the copies of a repeat differ. */
export interface Allele {
  unitig: number;
  /** On the unitig's forward strand. */
  offset: number;
  /** The share of the fragments that show the allele which the graph lacks. */
  share: number;
}

/** A unitig in the shared text. */
export interface Stretch {
  unitig: number;
  text: Int32Array;
  start: number;
  bases: number;
  /** The offsets between which no other unitig shares a base, or is told from this one by it. */
  ownFrom: number;
  ownTo: number;
}

export interface Tally {
  corrections: Correction[];
  alleles: Allele[];
}

/** Adds to `tally`. */
export function tallyUnitig(
  stretch: Stretch,
  sites: Iterable<Site>,
  errorRate: number,
  tally: Tally,
): void {
  const { unitig, start, ownFrom, ownTo } = stretch;
  const alleles: { allele: Allele; votes: number; from: number; to: number }[] = [];
  const slips = new Map<number, number>();
  let free = ownFrom;
  for (const site of sites) {
    const offset = site.position - start;
    for (const isGap of [true, false]) {
      const rival = strongest(site, isGap);
      if (!rival || offset < ownFrom) continue;
      const change = describe(rival), reach = isGap ? slide(stretch, offset, change) : 1;
      if (isGap) slips.set(offset, votesOf(rival));
      if (offset + reach > ownTo) continue;
      const { own, depth } = countOwn(
        site,
        isGap,
        isGap ? spanning(stretch, site, reach) : site.depth,
      );
      const wins = offset >= free && outvotes(rival, own);
      if (wins) {
        tally.corrections.push({ unitig, offset, ...change });
        free = offset + change.removed;
      }
      // Instruments miscount single bases, and polymerases the units of a repeat, on both strands.
      const size = change.removed + change.added.length;
      if (isGap && (size === 1 || reach - change.removed >= size)) continue;
      const minor: Support = wins ? { good: own, poor: [0, 0], bothMates: 0 } : rival;
      if (!isAllele(minor, depth, errorRate)) continue;
      const votes = votesOf(minor),
        allele = { unitig, offset, share: votes / (depth[0] + depth[1]) };
      alleles.push({ allele, votes, ...runsAround(stretch, offset) });
    }
  }
  // One run that is called too long, beside one that is called too short, looks like a substitution.
  for (const { allele, votes, from, to } of alleles) {
    let miscounts = 0;
    for (let at = from; at <= to; at++) miscounts += slips.get(at) ?? 0;
    if (miscounts <= votes) tally.alleles.push(allele);
  }
}

/** The gap, or else the substitution, with the most votes, if those could decide anything. */
function strongest({ candidates }: Site, isGap: boolean): Candidate | undefined {
  let best: Candidate | undefined, most = isGap ? MIN_VOTES - 1 : 0;
  for (const candidate of candidates) {
    if ((candidate.kind !== SUBSTITUTION) !== isGap || votesOf(candidate) <= most) continue;
    best = candidate;
    most = votesOf(candidate);
  }
  return best;
}

/** Of the fragments over a site, those that also cover the base before and `count` more. */
function spanning({ start, bases }: Stretch, site: Site, count: number): ByStrand {
  const { cover } = site,
    last = Math.min(count, start + bases - 1 - site.position, cover.length / 2 - 1);
  const onStrand = (strand: number): number => {
    let depth = site.depth[strand] - Math.max(0, cover[strand]);
    for (let next = 1; next <= last; next++) depth += Math.min(0, cover[2 * next + strand]);
    return depth;
  };
  return [onStrand(0), onStrand(1)];
}

/** Of the fragments in `cover`, those that agree with the text, and those that have a say. */
function countOwn(site: Site, isGap: boolean, cover: ByStrand): { own: ByStrand; depth: ByStrand } {
  const own: ByStrand = [0, 0], depth: ByStrand = [0, 0];
  for (let strand = 0; strand < 2; strand++) {
    let against = 0;
    for (const { kind, good, poor } of site.candidates) {
      if (kind !== (isGap ? SUBSTITUTION : INSERTION)) against += good[strand] + poor[strand];
    }
    own[strand] = Math.max(0, cover[strand] - site.abstaining[strand] - against);
    depth[strand] = own[strand] + against;
  }
  return { own, depth };
}

type Change = Pick<Correction, "removed" | "added">;

function describe({ kind, value }: Candidate): Change {
  if (kind === SUBSTITUTION) return { removed: 1, added: [value] };
  if (kind === DELETION) return { removed: value, added: [] };
  const added: number[] = [];
  for (; value > 1; value >>= 2) added.push(value & 3);
  return { removed: 0, added };
}

function baseAt({ text, start }: Stretch, offset: number): number {
  return readWord(text, start + offset) & 3;
}

/** The bases from `offset` on among which a gap could as well stand. A read must span them all. */
function slide(stretch: Stretch, offset: number, { removed, added }: Change): number {
  let reach = removed;
  for (; offset + reach < stretch.bases; reach++) {
    const repeated = removed > 0
      ? baseAt(stretch, offset + reach - removed)
      : added[reach % added.length];
    if (baseAt(stretch, offset + reach) !== repeated) break;
  }
  return reach;
}

/** The offsets at which gaps in the runs of like bases at and beside `offset` stand. */
function runsAround(stretch: Stretch, offset: number): { from: number; to: number } {
  let from = Math.max(0, offset - 1);
  while (from > 0 && baseAt(stretch, from - 1) === baseAt(stretch, from)) from--;
  return { from, to: offset + 1 };
}
