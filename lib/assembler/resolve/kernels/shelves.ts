// The fragments' records, and for each unitig the addresses, in words, of those that touch it.

import { setWord, wordAt } from "../../graph/kernels/arrays";
import { HEADER_WORDS } from "../layout";

export let records: usize = 0;
let touching: usize = 0;
let starts: usize = 0;

/** Counts each record once for each of its unitigs, or with `places` lists it. */
function visitTouches(words: i32, unitigs: i32, latest: usize, places: bool): void {
  memory.fill(latest, 255, 4 * unitigs);
  for (let at = 0; at < words;) {
    const record = at++;
    for (let read = 0; read < 2; read++) {
      const end = at + HEADER_WORDS + wordAt(records, at);
      for (at += HEADER_WORDS; at < end; at++) {
        const unitig = wordAt(records, at) >> 1;
        if (wordAt(latest, unitig) == record) continue;
        setWord(latest, unitig, record);
        setWord(starts, unitig, wordAt(starts, unitig) + (places ? -1 : 1));
        if (places) setWord(touching, wordAt(starts, unitig), record);
      }
    }
  }
}

/** `atStarts` has a zero for each unitig and one more, and `work` a word for each. */
export function shelve(
  atRecords: usize,
  words: i32,
  unitigs: i32,
  atTouching: usize,
  atStarts: usize,
  work: usize,
): void {
  records = atRecords;
  touching = atTouching;
  starts = atStarts;
  visitTouches(words, unitigs, work, false);
  for (let unitig = 0; unitig < unitigs; unitig++) {
    setWord(starts, unitig + 1, wordAt(starts, unitig + 1) + wordAt(starts, unitig));
  }
  visitTouches(words, unitigs, work, true);
}

/** Where the list of the records on an edge starts. That of the next unitig starts where it ends. */
export function shelfOf(edge: i32): usize {
  return touching + 4 * wordAt(starts, edge >> 1);
}
