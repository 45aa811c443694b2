// The fragments' records, and for each unitig the addresses, in words, of those that touch it.

import { setWord, wordAt } from "../../graph/kernels/arrays";
import { HEADER_WORDS } from "../layout";

export let records: usize = 0;
/** The most bases of the graph that a read spans. */
export let longestSpan = 0;
let touching: usize = 0;
let starts: usize = 0;
/** For each of those addresses, 16 bits: how far after it the unitig lies, or 0 if it does twice. */
let spots: usize = 0;

/** Counts each record once for each of its unitigs, or with `places` lists it. */
function visitTouches(words: i32, unitigs: i32, latest: usize, places: bool): void {
  memory.fill(latest, 255, 4 * unitigs);
  for (let at = 0; at < words;) {
    const record = at++;
    for (let read = 0; read < 2; read++) {
      const end = at + HEADER_WORDS + wordAt(records, at);
      longestSpan = max(longestSpan, wordAt(records, at + 2));
      for (at += HEADER_WORDS; at < end; at++) {
        const unitig = wordAt(records, at) >> 1;
        const isFirst = wordAt(latest, unitig) != record;
        const entry = wordAt(starts, unitig) + <i32> isFirst * (places ? -1 : 1);
        setWord(latest, unitig, record);
        setWord(starts, unitig, entry);
        if (!places) continue;
        setWord(touching, entry, record);
        store<u16>(spots + 2 * entry, isFirst ? at - record : 0);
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
  atSpots: usize,
  work: usize,
): void {
  records = atRecords;
  touching = atTouching;
  starts = atStarts;
  spots = atSpots;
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

/** The bytes from a record to its unitig's one place in it, or 0, by the record's place on the shelf. */
export function spotOf(entry: usize): usize {
  return 4 * <usize> load<u16>(spots + (entry - touching >> 1));
}
