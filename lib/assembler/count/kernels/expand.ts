// Lists the canonical k-mers of counted records, two at a time, with what each adds to its counts.

import { basesAt, flipVector, k, kmerMask } from "../../kernels/kmer";
import { FOREIGN_FIRST, FOREIGN_LAST, RECORD_BYTES, RUN_MASK } from "../layout";

export const COUNTED_RECORD_BYTES = RECORD_BYTES + 4;

/** A host is a counted record that has, from here on, a byte for each k-mer to add to its count. */
export const GUESTS = 32;
export const HOST_BYTES = GUESTS + 32;

/** Spreads two bytes over two words each. Zeros follow, as the guests of a record that is no host. */
const SPREAD = memory.data<u32>([
  0xffffff00,
  0xffffff00,
  0xffffff01,
  0xffffff01,
  0,
  0,
  0,
  0,
  0,
  0,
  0,
  0,
  0,
], 16);

/** A list stays in the first-level cache. It has its k-mers, and from `LIST_COUNTS` on their counts. */
export const MOST_LISTED = 512;
export const LIST_COUNTS = 8 * MOST_LISTED + 64;
export const LIST_BYTES = 2 * LIST_COUNTS;

/** The end of the k-mers that `expand` has listed. */
export let listEnd: usize = 0;

/** Takes away what the listed k-mer at `at` counts for the node at one `end` of `forward`: 0 or 1. */
function disown(at: usize, forward: u64, end: usize, isForeign: i32): void {
  const cell = at + 4 * (end ^ <usize> (load<u64>(at) != forward));
  store<u32>(cell, load<u32>(cell, LIST_COUNTS) & isForeign - 1, LIST_COUNTS);
}

/** Lists records up to `end`, or until the list is full. Returns the first that is left. */
export function expand(record: usize, end: usize, list: usize, areHosts: bool): usize {
  const stride: usize = areHosts ? HOST_BYTES : COUNTED_RECORD_BYTES, spread = v128.load(SPREAD);
  const mask = kmerMask, masks = i64x2.splat(mask);
  const width = <u64> (2 * k), full = list + 8 * (MOST_LISTED - RUN_MASK);
  let out = list;
  for (; record < end && out < full; record += stride) {
    const low = load<u64>(record), high = load<u64>(record, 8), tag = <i32> (high >> 56);
    const back = inline.always(flipVector(v128.load(record)));
    // The first lane starts at the record's first base, and the second one further on. Forwards, the
    // bases move down, from `ahead` into `bases`. Backwards they move up, from `behind` into `reverse`.
    let bases = i64x2(low, low >> 2 | high << 62), ahead = i64x2(high, high >> 2);
    const backLow = <u64> i64x2.extract_lane(back, 0), backHigh = <u64> i64x2.extract_lane(back, 1);
    const first = backHigh >> 64 - width, rest = backHigh << width | backLow >> 64 - width;
    let reverse = i64x2(first, first << 2 | rest >> 62), behind = i64x2(rest, rest << 2);
    const counts = v128.load32_splat(record, RECORD_BYTES), stop = out + 8 * (tag & RUN_MASK);
    let guests = select(record + GUESTS, SPREAD + 16, areHosts);
    for (let at = out; at < stop; at += 16, guests += 2) {
      const own = v128.and(bases, masks), other = v128.and(reverse, masks);
      v128.store(at, i64x2.relaxed_laneselect(other, own, i64x2.gt_s(own, other)));
      const added = i8x16.relaxed_swizzle(v128.load32_zero(guests), spread);
      v128.store(at, i32x4.add(counts, added), LIST_COUNTS);
      bases = v128.or(i64x2.shr_u(bases, 4), i64x2.shl(ahead, 60));
      ahead = i64x2.shr_u(ahead, 4);
      reverse = v128.or(i64x2.shl(reverse, 4), i64x2.shr_u(behind, 60));
      behind = i64x2.shl(behind, 4);
    }
    inline.always(disown(out, low & mask, 0, <i32> ((tag & FOREIGN_FIRST) != 0)));
    const last = inline.always(basesAt(record, (tag & RUN_MASK) - 1)) & mask;
    inline.always(disown(stop - 8, last, 1, <i32> ((tag & FOREIGN_LAST) != 0)));
    out = stop;
  }
  listEnd = out;
  return record;
}
