// Puts the aligned pairs on the contigs.

import type { Alignments } from "../align/align.ts";
import type { Inserts } from "../align/inserts.ts";
import type { Graph } from "../graph/graph.ts";
import { HEADER_WORDS } from "../resolve/layout.ts";
import type { Places, Stretch } from "./places.ts";

export type Pair = [Stretch, Stretch];

/** A library's pairs that may lead from one contig to another, in no particular order. */
export interface Pairs {
  linking: Pair[];
  /** How many there are with the others, and the bases of their first reads. */
  count: number;
  bases: number;
}

/** For each library, the pairs whose reads both lie on trusted unitigs. */
export function placePairs(
  graph: Graph,
  { fragments, libraries }: Alignments,
  places: Places,
): Pairs[] {
  function placeRead(words: Int32Array, read: number): Stretch | undefined {
    let begin = words[read + 1];
    for (let step = 0; step < words[read]; step++) {
      const edge = words[read + HEADER_WORDS + step];
      if (places.isTrusted(edge)) return places.locate(edge, begin, begin + words[read + 2]);
      begin -= graph.length(edge);
    }
  }
  const placed = libraries.map((): Pairs => ({ linking: [], count: 0, bases: 0 }));
  function placeRun(words: Int32Array): void {
    for (let at = 0; at < words.length;) {
      const library = libraries[words[at]], pairs = placed[words[at]];
      const read = at + 1, mate = read + HEADER_WORDS + words[read];
      at = mate + HEADER_WORDS + words[mate];
      const second = library && placeRead(words, mate), first = second && placeRead(words, read);
      if (!first) continue;
      pairs.count++;
      pairs.bases += first.to - first.from;
      if (!liesOnOneContig(first, second, library)) pairs.linking.push([first, second]);
    }
  }
  fragments.forEach(placeRun);
  return placed;
}

/** Most pairs are true ones inside one contig. */
function liesOnOneContig(first: Stretch, second: Stretch, inserts: Inserts): boolean {
  if (first.contig !== second.contig || first.reverse === second.reverse) return false;
  const isFirstLeft = first.reverse === (inserts.orientation === "RF");
  const size = isFirstLeft ? second.to - first.from : first.to - second.from;
  return size > 0 && size <= inserts.most + inserts.deviation;
}
