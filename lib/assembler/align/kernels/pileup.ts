// Adds to the pileup that layout.ts describes, and sorts what a thread has added into a run.

import {
  BUCKET_BITS,
  KIND_SHIFT,
  POOR,
  POSITION_SHIFT,
  SPAN_LIST,
  SUBSTITUTION,
  VALUE_SHIFT,
  VOTE_LIST,
  WEIGHT_SHIFT,
} from "../layout";

let pending: usize = 0;
let pendingEnd: usize = 0;

export function usePileup(list: usize): void {
  pending = pendingEnd = list;
}

/** The votes and spans that are in no run yet. */
export function pendingCount(): i32 {
  return <i32> (pendingEnd - pending) >> 3;
}

/** A vote without its position and flags. */
export function ballot(kind: i32, value: i32): i32 {
  return kind << KIND_SHIFT | value << VALUE_SHIFT;
}

export function isGoodSubstitution(vote: i32): bool {
  return (vote & (3 << KIND_SHIFT | POOR)) == SUBSTITUTION << KIND_SHIFT;
}

function add(list: i32, position: i32, rest: i32): void {
  store<i32>(pendingEnd, 2 * (position >> BUCKET_BITS) + list);
  store<i32>(pendingEnd, position << POSITION_SHIFT | rest, 4);
  pendingEnd += 8;
}

export function addVote(position: i32, vote: i32): void {
  inline.always(add(VOTE_LIST, position, vote));
}

/** A fragment's strand, 0 or 1, lies on the text from `from` up to `to`. */
export function addCover(from: i32, to: i32, strand: i32): void {
  if (from < to) inline.always(add(SPAN_LIST, from, to - from << 1 | strand));
}

/** As many calls of `addCover` would. */
export function addCovers(from: i32, to: i32, strand: i32, count: i32): void {
  for (; count != 0; count &= count - 1) {
    add(SPAN_LIST, from, ctz(count) << WEIGHT_SHIFT | to - from << 1 | strand);
  }
}

/** Moves all that is pending into a run of `lists` lists. Returns its substitutions of good quality. */
export function writeRun(run: usize, lists: i32): i32 {
  const first = pending, end = pendingEnd;
  memory.fill(run, 0, 4 * (lists + 1));
  for (let at = first; at < end; at += 8) {
    const cell = run + 4 * load<i32>(at);
    store<u32>(cell, load<u32>(cell, 4) + 4, 4);
  }
  for (let list = 0, start = run + 4 * (lists + 1); list < lists; list++) {
    const bytes = load<u32>(run + 4 * list, 4);
    store<u32>(run + 4 * list, start, 4);
    start += bytes;
  }
  store<u32>(run, load<u32>(run, 4));
  let substitutions = 0;
  for (let at = first; at < end; at += 8) {
    const list = load<i32>(at), word = load<i32>(at, 4), out = load<u32>(run + 4 * list, 4);
    store<i32>(out, word);
    store<u32>(run + 4 * list, out + 4, 4);
    substitutions += <i32> ((list & 1) == VOTE_LIST) &
      <i32> inline.always(isGoodSubstitution(word));
  }
  pendingEnd = first;
  return substitutions;
}
