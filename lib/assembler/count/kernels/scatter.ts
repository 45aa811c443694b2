// Copies the super-k-mers of a range of bins from the reads, each to its bin.
//
// A pass wants only some of the cuts, and which ones cannot be predicted. So they are sifted 64 at a
// time into a stage, from which the copying runs without a branch.

import { k } from "../../kernels/kmer";
import {
  BINS,
  FOREIGN_FIRST,
  FOREIGN_LAST,
  LIST_HEADER_BYTES,
  RECORD_BYTES,
  RUN_BITS,
  RUN_MASK,
} from "../layout";

// The scratch region: the mask for each number of bases, the positions of 64 cuts, and the stage.
const POSITIONS = 16 * 64;
const STAGE = POSITIONS + 2 * 64;
const STAGE_BYTES = 4096;

/** The 64 bases from `start`, which is under 4, after `address`. */
function basesFrom(address: usize, start: i32): v128 {
  const low = i64x2.shr_u(v128.load(address), 2 * start);
  return v128.or(low, i64x2.shl(v128.load(address, 1), 8 - 2 * start));
}

/** An item of the stage is the position of its first base, its bin, and its record's last byte. */
function copyStaged(work: usize, end: usize, cursors: usize): void {
  const masks = work + 16 * (k - 1);
  for (let at = work + STAGE; at < end; at += 8) {
    const item = load<u64>(at), tag = <u32> item;
    const bases = inline.always(basesFrom(<usize> (item >> 22), tag >> 20 & 3));
    const cursor = cursors + (tag >> 6 & 4 * (BINS - 1)), record = load<u32>(cursor);
    store<u32>(cursor, record + RECORD_BYTES);
    const kept = v128.and(bases, v128.load(masks + 16 * (tag & RUN_MASK)));
    v128.store(record, i8x16.replace_lane(kept, 15, <i8> tag));
  }
}

/** Writes where each of eight cuts ends, after `before`, and marks those of the wanted bins. */
function sift(cuts: v128, before: v128, first: v128, bins: v128, ends: usize): v128 {
  const zero = i16x8.splat(0), runs = v128.and(cuts, i16x8.splat(<i16> RUN_MASK));
  const high = i16x8.shr_u(cuts, RUN_BITS), isSkip = i16x8.eq(runs, zero);
  let sums = v128.or(runs, v128.and(i16x8.add(high, isSkip), isSkip));
  sums = i16x8.add(sums, i64x2.shl(sums, 16));
  sums = i16x8.add(sums, i64x2.shl(sums, 32));
  sums = i16x8.add(sums, i16x8.shuffle(zero, sums, 0, 0, 0, 0, 11, 11, 11, 11));
  v128.store(ends, i16x8.add(sums, before));
  return v128.andnot(i16x8.lt_u(i16x8.sub(high, first), bins), isSkip);
}

/** `work` is scratch for 8 KiB. */
export function scatter(
  cuts: usize,
  bytes: i32,
  firstBin: i32,
  bins: i32,
  cursors: usize,
  work: usize,
): void {
  for (let length = 0; length < 64; length++) {
    const low = length < 32 ? (<u64> 1 << 2 * length) - 1 : <u64> -1;
    store<u64>(work + 16 * length, low);
    store<u64>(work + 16 * length, (<u64> 1 << 2 * max(length - 32, 0)) - 1, 8);
  }
  const first = i16x8.splat(<i16> firstBin), count = i16x8.splat(<i16> bins);
  const ends = work + POSITIONS, full = work + STAGE + STAGE_BYTES;
  let staged = work + STAGE;
  for (const end = cuts + bytes; cuts < end;) {
    let position = 4 * <i64> load<u32>(cuts), left = load<i32>(cuts, 4);
    for (cuts += LIST_HEADER_BYTES; left > 0; cuts += 2 * min(left, 64), left -= 64) {
      let wanted: u64 = 0, before = i16x8.splat(0);
      for (let at = 0; at < 128; at += 32) {
        const low = inline.always(sift(v128.load(cuts + at), before, first, count, ends + at));
        before = v128.load16_splat(ends + at, 14);
        const high = inline.always(
          sift(v128.load(cuts + at, 16), before, first, count, ends + at + 16),
        );
        before = v128.load16_splat(ends + at, 30);
        wanted |= <u64> i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)) << (at >> 1);
      }
      if (left < 64) wanted &= (<u64> 1 << left) - 1;
      for (; wanted != 0; wanted &= wanted - 1, staged += 8) {
        const at = 2 * <usize> ctz(wanted),
          cut = <u32> load<u16>(cuts + at),
          nodes = cut & RUN_MASK;
        const ahead = <u32> ((load<u16>(cuts + at - 2) & RUN_MASK) != 0);
        const behind = <u32> ((load<u16>(cuts + at, 2) & RUN_MASK) != 0);
        const start = position + <i64> load<i16>(ends + at) - <i64> (nodes + ahead);
        const tag = nodes - 1 + ahead * (1 + FOREIGN_FIRST) + behind * (1 + FOREIGN_LAST);
        store<u64>(staged, start << 20 | <i64> (cut >> RUN_BITS << 8 | tag));
      }
      position += load<i16>(ends, 126);
      if (staged < full) continue;
      copyStaged(work, staged, cursors);
      staged = work + STAGE;
    }
  }
  copyStaged(work, staged, cursors);
}
