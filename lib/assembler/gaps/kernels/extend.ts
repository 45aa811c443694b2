// Extends a dead end, one base at a time, by the vote of the reads that lie over it.

import { edgeEnd, edgeStart, locateText, text } from "../../graph/kernels/graph";
import { baseAt, k } from "../../kernels/kmer";
import { GROWN_COUNTS, GROWN_LETTERS, GROWN_SUPPORT, RECRUIT_WORDS, RECRUITS } from "../layout";
import { MAX_EXTENSION, READ_SEED, READ_SEED_STEP, SEED_REACH, TAIL_BASES } from "../thresholds";
import { letterOf } from "./letters";
import { acceptLetter, beginPile, isPileEmpty, placeReads, support, voteOn } from "./pile";

/** The bases that are added before their k-mers are looked up together, at the start of the region. */
const AHEAD = 32;
const PLACES = 0;

/** The place in the graph of the last k-mer, where the extension has run into it, or -1. */
export let landing: i32 = -1;

/** `work` is the region that ../layout.ts describes, with `count` recruits. Counts the new bases. */
export function extendEdge(edge: i32, work: usize, count: i32): i32 {
  const tail = min(TAIL_BASES, edgeEnd(edge) - edgeStart(edge));
  const sequence = work + GROWN_LETTERS - tail, recruits = work + RECRUITS;
  for (let at = 0; at < tail; at++) {
    store<u8>(sequence + at, letterOf(baseAt(text, edgeEnd(edge) - tail + at)));
  }
  beginPile(recruits, count, recruits + 4 * RECRUIT_WORDS * count + 15 & ~15);
  const reach = min(SEED_REACH, tail - READ_SEED);
  for (let back = READ_SEED_STEP; back <= reach; back += READ_SEED_STEP) {
    placeReads(sequence, tail, tail - back);
  }
  landing = -1;
  let added = 0;
  for (let from = 0; added == from; from += AHEAD) {
    added = grow(work, tail, from, min(from + AHEAD, MAX_EXTENSION));
    locateText(sequence + tail + from + 1 - k, added - from, work + PLACES);
    for (let at = from; at < added; at++) {
      landing = load<i32>(work + 4 * (at - from), PLACES);
      if (landing >= 0) return at + 1;
    }
  }
  return added;
}

/** Adds the bases from `from` up to `to`, and returns where the vote has stopped. */
function grow(work: usize, tail: i32, from: i32, to: i32): i32 {
  const sequence = work + GROWN_LETTERS - tail;
  for (let at = from; at < to; at++) {
    const length = tail + at;
    if (at % READ_SEED_STEP == 0 || isPileEmpty()) placeReads(sequence, length, length);
    const base = voteOn(length);
    if (base < 0) return at;
    store<u8>(sequence + length, letterOf(base));
    store<u16>(work + 2 * at, support, GROWN_SUPPORT);
    store<u16>(work + 2 * at, acceptLetter(length, letterOf(base)), GROWN_COUNTS);
  }
  return to;
}
