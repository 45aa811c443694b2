// Fills the index of a graph's k-mers one part of the table at a time, so that the part is in cache.
//
// The text is taken in blocks. Each block gives a run, which has the positions of its k-mers sorted
// by part. A run opens with the address at which each part's list starts, and that at which the last
// ends. The positions at which no k-mer starts come after that.

import { basesAt, k, kmerMask } from "../../kernels/kmer";
import { INDEX_PART_BITS, INDEX_PARTS } from "../layout";
import { edgeAt, edgeEnd, hashKmer, kmerAt, text } from "./graph";
import { insert, touchBetween } from "./table";

const HASH_SHIFT: u64 = 64 - INDEX_PART_BITS;

/** Writes the part of each position from `first` to `last`, or `INDEX_PARTS` where no k-mer starts. */
function findParts(first: i32, last: i32, parts: usize): void {
  memory.fill(parts, <u8> INDEX_PARTS, last - first);
  for (let position = first; position < last;) {
    const end = edgeEnd(edgeAt(position));
    for (const stop = min(end - k + 1, last); position < stop; position++) {
      const hash = inline.always(hashKmer(inline.always(kmerAt(position))));
      store<u8>(parts + (position - first), hash >> HASH_SHIFT);
    }
    position = (end + 16) & ~15;
  }
}

/** Makes the run of the text's words `from` to `to`. `work` has a byte for each of their bases. */
export function sortKmers(from: i32, to: i32, run: usize, work: usize): void {
  const first = 16 * from, end = work + 16 * (to - from);
  findParts(first, 16 * to, work);
  memory.fill(run, 0, 4 * (INDEX_PARTS + 2));
  const cursors = run + 4;
  for (let at = work; at < end; at++) {
    const cell = cursors + 4 * <usize> load<u8>(at);
    store<u32>(cell, load<u32>(cell) + 4);
  }
  for (let part = 0, start = cursors + 4 * (INDEX_PARTS + 1); part <= INDEX_PARTS; part++) {
    const bytes = load<u32>(cursors + 4 * part);
    store<u32>(cursors + 4 * part, start);
    start += bytes;
  }
  store<u32>(run, load<u32>(cursors));
  for (let at = work, position = first; at < end; at++, position++) {
    const cell = cursors + 4 * <usize> load<u8>(at), out = load<u32>(cell);
    store<i32>(out, position);
    store<u32>(cell, out + 4);
  }
}

/** Hashing comes first, so that the branches of inserting do not wait for it. */
function insertList(from: usize, to: usize, hashes: usize): void {
  const bases = text, mask = kmerMask;
  for (let at = from, out = hashes; at < to; at += 4, out += 8) {
    store<u64>(out, inline.always(hashKmer(inline.always(basesAt(bases, load<i32>(at))) & mask)));
  }
  for (; from < to; from += 4, hashes += 8) {
    inline.always(insert(load<u64>(hashes), load<i32>(from)));
  }
}

/** Indexes one part's k-mers, from `count` runs that lie `stride` bytes apart. `work` has room for the hashes of a run. */
export function indexPart(part: i32, run: usize, count: i32, stride: usize, work: usize): void {
  touchBetween(<u64> part << HASH_SHIFT, (<u64> (part + 1) << HASH_SHIFT) - 1);
  for (; count > 0; count--, run += stride) {
    insertList(load<u32>(run + 4 * part), load<u32>(run + 4 * part, 4), work);
  }
}
