// Finds, for the end of a segment, its longest overlap with a start and the segments it contains.
//
// An offer is three words: the overlap, the first rank that begins with it, and the rank after the
// last. An overlap of 0 means that there is none.

import { matchLength } from "./long_match";
import {
  closeStart,
  keyOf,
  lengthOf,
  nextOpenStart,
  passesFilter,
  ranksFrom,
  ranksTo,
  textOf,
} from "./sorted_index";
import { bitsAfter, KEY_LETTERS, prefetch, prefixKey } from "./text";

/** The segments whose cache misses are overlapped. */
const BATCH: u32 = 32;

/**
 * Makes the next offer for each rank in a range of the list at `ends`.
 *
 * The `first` search of a segment stops at any overlap, and closes the start of each segment that
 * lies inside it before that place. One that lies further on also lies, nearer to the start, in the
 * segment overlapped, and so is found too. Later searches go on from the last offer, and pass over
 * overlaps that have no open start left.
 */
export function findOverlaps(offers: usize, ends: usize, from: u32, to: u32, first: bool): void {
  for (; from < to; from += BATCH) {
    const stop = min(from + BATCH, to);
    for (let i = from; i < stop; i++) {
      const rank = load<u32>(ends + 4 * i);
      prefetch(textOf(rank));
      prefetch(textOf(rank) + lengthOf(rank) - 1);
    }
    for (let i = from; i < stop; i++) {
      const rank = load<u32>(ends + 4 * i);
      searchEnd(rank, offers + 12 * rank, first);
    }
  }
}

function searchEnd(rank: u32, offer: usize, first: bool): void {
  const end = textOf(rank) + lengthOf(rank);
  let length = (first ? lengthOf(rank) : load<u32>(offer)) - 1;
  for (; length > 0; length--) {
    const key = inline.always(prefixKey(end - length, length));
    if (length >= KEY_LETTERS && !inline.always(passesFilter(key))) continue;
    if (!findAgreeing(end - length, length, key, offer)) continue;
    const start = load<u32>(offer, 4);
    if (lengthOf(start) <= length) {
      if (first) closeStart(start);
    } else if (first || nextOpenStart(start) < load<u32>(offer, 8)) break;
  }
  store<u32>(offer, length);
}

/** Writes the range of segments that begin with the text, or the one that the text begins with. */
function findAgreeing(text: usize, length: u32, key: u32, offer: usize): bool {
  // A short segment that begins the text may have a smaller key, and then it is the one before.
  let low = max<u32>(inline.always(ranksFrom(key)), 1) - 1;
  let high = inline.always(ranksTo(key | inline.always(bitsAfter(length))));
  let agreeing: u32 = 0;
  while (true) {
    if (low >= high) return false;
    agreeing = (low + high) >> 1;
    const order = inline.always(compare(agreeing, text, length, key));
    if (order == 0) break;
    if (order < 0) low = agreeing + 1;
    else high = agreeing;
  }
  for (let known = agreeing; low < known;) {
    const middle = (low + known) >> 1;
    if (inline.always(compare(middle, text, length, key)) == 0) known = middle;
    else low = middle + 1;
  }
  for (let known = agreeing + 1; known < high;) {
    const middle = (known + high) >> 1;
    if (inline.always(compare(middle, text, length, key)) == 0) known = middle + 1;
    else high = middle;
  }
  store<u32>(offer, low, 4);
  store<u32>(offer, high, 8);
  return true;
}

/** Negative if the segment comes before the text, and 0 if either begins with the other. */
function compare(rank: u32, text: usize, length: u32, key: u32): i32 {
  const limit = min(length, inline.always(lengthOf(rank)));
  const shared = ~inline.always(bitsAfter(limit));
  const segmentKey = inline.always(keyOf(rank)) & shared;
  if (segmentKey != (key & shared)) return segmentKey < (key & shared) ? -1 : 1;
  const segment = inline.always(textOf(rank));
  const same = matchLength(text, segment, limit, rank);
  return same == limit ? 0 : <i32> load<u8>(segment + same) - <i32> load<u8>(text + same);
}
