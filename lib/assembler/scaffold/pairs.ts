// Puts the aligned pairs on the contigs.

import type { Alignments } from "../align/align.ts";
import type { Graph } from "../graph/graph.ts";
import { HEADER_WORDS } from "../resolve/layout.ts";
import type { Places, Stretch } from "./places.ts";

export type Pair = [Stretch, Stretch];

/** For each library, the pairs whose reads both lie on trusted unitigs, in no particular order. */
export function placePairs(
  graph: Graph,
  { fragments, libraries }: Alignments,
  places: Places,
): Pair[][] {
  function placeRead(words: Int32Array, read: number): Stretch | undefined {
    let begin = words[read + 1];
    for (let step = 0; step < words[read]; step++) {
      const edge = words[read + HEADER_WORDS + step];
      if (places.isTrusted(edge)) return places.locate(edge, begin, begin + words[read + 2]);
      begin -= graph.length(edge);
    }
  }
  const pairs = libraries.map((): Pair[] => []);
  for (const words of fragments) {
    for (let at = 0; at < words.length;) {
      const library = words[at], read = at + 1, mate = read + HEADER_WORDS + words[read];
      at = mate + HEADER_WORDS + words[mate];
      const second = libraries[library] && placeRead(words, mate);
      const first = second && placeRead(words, read);
      if (first) pairs[library].push([first, second]);
    }
  }
  return pairs;
}
