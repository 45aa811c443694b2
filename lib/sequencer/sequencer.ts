// The fast exact sequencer: dedupe, index, match, spell.

import { memoryError } from "../errors.ts";
import { usableMemory } from "../parallel/machine.ts";
import { formatBytes, formatCount } from "../units.ts";
import { dedupe } from "./dedupe.ts";
import { sequencerBytes } from "./layout.ts";
import { match } from "./match.ts";
import type { Segments } from "./segments.ts";
import { buildIndex } from "./sorted_index.ts";
import { spell, type Spelling } from "./spell.ts";
import type { Team } from "./team.ts";

export interface Sequencing extends Spelling {
  distinct: number;
  /** The distinct segments that lie inside another. */
  contained: number;
  /** The seconds of each step. */
  steps: Record<"dedupe" | "index" | "match" | "spell", number>;
}

/** Joins at least one segment greedily, by overlaps of at least `minOverlap` bases. */
export async function sequenceSegments(
  team: Team,
  segments: Segments,
  minOverlap = 1,
): Promise<Sequencing> {
  const started = performance.now();
  const distinct = await dedupe(team, segments);
  checkMemory(team, segments, distinct.count);
  const deduped = performance.now();
  const index = await buildIndex(team, segments, distinct);
  const indexed = performance.now();
  const matching = await match(team, index, minOverlap);
  const matched = performance.now();
  const spelling = spell(team.heap.bytes, index, matching);
  const steps = {
    dedupe: (deduped - started) / 1000,
    index: (indexed - deduped) / 1000,
    match: (matched - indexed) / 1000,
    spell: (performance.now() - matched) / 1000,
  };
  const contained = distinct.count - matching.segments;
  return { ...spelling, distinct: distinct.count, contained, steps };
}

/** The heap refuses what passes its own size. This covers the arrays outside it too. */
function checkMemory(team: Team, segments: Segments, distinct: number): void {
  const { heap, other } = sequencerBytes(segments.count, distinct, team.pool.threads);
  const needed = segments.bases + heap + other;
  if (needed <= usableMemory()) return;
  throw memoryError(
    `Not enough memory: ${formatCount(distinct)} distinct segments need ${formatBytes(needed)}, ` +
      `and ${formatBytes(usableMemory())} are available`,
  );
}
