// Cuts reads into super-k-mers.
//
// A node is the k - 1 bases that two k-mers share. Its minimizer is the least 16-bit hash among its
// m-mers, the same on both strands, and the low bits of that name the node's bin. A run of nodes with
// one minimizer goes to that bin with all the k-mers that touch them (as in BCALM 2, Chikhi and
// others, 2016). So a bin sees every way into its nodes and out of them. layout.ts has the format.

import { k } from "../../kernels/kmer";
import { holeCount, pieceEnd, pieceStart, readBases, readLength } from "../../kernels/reads";
import { BINS, CUT_BYTES_PER_BASE, LIST_HEADER_BYTES, MAX_NODES, MAX_SKIP, RUN_BITS } from "../layout";

/** The bases of an m-mer, which fill a lane. */
const M = 8;
/** The k-mers hashed at a time: two rows of hashes stay in the first-level cache. */
const STRIP = 1024;
const ROW_BYTES = 2 * STRIP + 256;
/** Bases. Further than this, a new list is shorter than the skips. */
const MAX_JUMP = 4 * MAX_SKIP;

// deno-fmt-ignore
const CONSTANTS = memory.data<u8>([
  0, 255, 0, 255, 0, 255, 0, 255, 1, 255, 1, 255, 1, 255, 1, 255,
  1, 2, 1, 2, 1, 2, 1, 2, 2, 3, 2, 3, 2, 3, 2, 3,
  0, 1, 64, 0, 16, 0, 4, 0, 0, 1, 64, 0, 16, 0, 4, 0,
  1, 0, 3, 2, 5, 4, 7, 6, 9, 8, 11, 10, 13, 12, 15, 14,
  15, 11, 7, 3, 14, 10, 6, 2, 13, 9, 5, 1, 12, 8, 4, 0,
  15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15,
  60, 90, 60, 90, 60, 90, 60, 90, 60, 90, 60, 90, 60, 90, 60, 90,
  155, 45, 155, 45, 155, 45, 155, 45, 155, 45, 155, 45, 155, 45, 155, 45,
], 16);

/** The open list, and the position in the heap, in bases, at which its next cut would start. */
let list: usize = 0;
let position: i64 = 0;

/** Hashes `count` m-mers, eight at a time: each on the strand that sorts first. */
function hashMers(bases: usize, count: i32, row: usize): void {
  // V8 would build a constant anew in each round of the loop, but keeps a loaded one.
  const firstBytes = v128.load(CONSTANTS), otherBytes = v128.load(CONSTANTS, 16);
  const shifts = v128.load(CONSTANTS, 32), swap = v128.load(CONSTANTS, 48);
  const flipped = v128.load(CONSTANTS, 64), nibble = v128.load(CONSTANTS, 80);
  const salt = v128.load(CONSTANTS, 96), factor = v128.load(CONSTANTS, 112);
  for (const end = row + 2 * count; row < end; row += 16, bases += 2) {
    const bytes = v128.load32_zero(bases);
    const mers = v128.or(
      i16x8.shr_u(i16x8.mul(i8x16.relaxed_swizzle(bytes, firstBytes), shifts), 8),
      i16x8.mul(i8x16.relaxed_swizzle(bytes, otherBytes), shifts),
    );
    const turned = i8x16.relaxed_swizzle(mers, swap);
    const back = v128.or(
      i16x8.shl(i8x16.relaxed_swizzle(flipped, v128.and(turned, nibble)), 4),
      i8x16.relaxed_swizzle(flipped, v128.and(i16x8.shr_u(turned, 4), nibble)),
    );
    const once = i16x8.mul(v128.xor(i16x8.min_u(mers, back), salt), factor);
    v128.store(row, i16x8.mul(v128.xor(once, i16x8.shr_u(once, 7)), factor));
  }
}

/** Replaces the hashes in `row` with the minimizers of `count` nodes. */
function slideMinimum(row: usize, count: i32): void {
  const window = k - M, sixes = row + ROW_BYTES;
  for (let at = 0; at < count + window - 6; at += 8) {
    const from = row + 2 * at;
    const left = i16x8.min_u(v128.load(from), v128.load(from, 2));
    const middle = i16x8.min_u(v128.load(from, 4), v128.load(from, 6));
    const right = i16x8.min_u(v128.load(from, 8), v128.load(from, 10));
    v128.store(sixes + 2 * at, i16x8.min_u(i16x8.min_u(left, middle), right));
  }
  // Four runs of six cover the widest window, and overlap in a narrower one.
  const last = 2 * (window - 6), second = min(12, last), third = min(24, last);
  for (let at = 0; at < count; at += 8) {
    const from = sixes + 2 * at;
    const left = i16x8.min_u(v128.load(from), v128.load(from + second));
    const right = i16x8.min_u(v128.load(from + third), v128.load(from + last));
    v128.store(row + 2 * at, i16x8.min_u(left, right));
  }
}

/** Bit i says that the minimizer changes after node i, for 32 nodes. */
function changes(row: usize): u32 {
  const a = i16x8.ne(v128.load(row), v128.load(row, 2));
  const b = i16x8.ne(v128.load(row, 16), v128.load(row, 18));
  const c = i16x8.ne(v128.load(row, 32), v128.load(row, 34));
  const d = i16x8.ne(v128.load(row, 48), v128.load(row, 50));
  return i8x16.bitmask(i8x16.narrow_i16x8_s(a, b)) |
    i8x16.bitmask(i8x16.narrow_i16x8_s(c, d)) << 16;
}

/** Ends the open list with a skip, so that its last cut is known to end a read. */
function closeList(out: usize): usize {
  if (list == 0) return out;
  store<u16>(out, 0);
  store<u32>(list, <u32> (out + 2 - list - LIST_HEADER_BYTES) >> 1, 4);
  return out + 2;
}

/** Writes what leads to the base `start` after `bases`. */
function skipTo(bases: usize, start: i32, out: usize): usize {
  const target = 4 * <i64> bases + start;
  if (list == 0 || target < position - 1 || target > position + MAX_JUMP) {
    list = closeList(out);
    store<u32>(list, bases + (start >> 2));
    out = list + LIST_HEADER_BYTES;
    position = target & ~3;
  }
  do {
    const skip = min(<i32> (target - position), MAX_SKIP);
    store<u16>(out, skip + 1 << RUN_BITS);
    out += 2;
    position += skip;
  } while (position < target);
  return out;
}

/** Cuts the `count` nodes that begin at `start`. Returns the new end of the cuts. */
function cutStrip(
  bases: usize,
  start: i32,
  count: i32,
  out: usize,
  sizes: usize,
  row: usize,
): usize {
  const address = bases + (start >> 2), offset = start & 3;
  hashMers(address, offset + count + k - 1 - M, row);
  slideMinimum(row, offset + count);
  row += 2 * offset;
  out = inline.always(skipTo(bases, start, out));
  position += count;
  let from = 0;
  for (let block = 0; block < count; block += 64) {
    let ends = <u64> inline.always(changes(row + 2 * block)) |
      <u64> inline.always(changes(row + 2 * block + 64)) << 32;
    if (count - block <= 64) {
      const final = <u64> 1 << (count - block - 1);
      ends = (ends & (final - 1)) | final;
    }
    for (; ends != 0; ends &= ends - 1) {
      const to = block + <i32> ctz(ends) + 1;
      const bin = <i32> load<u16>(row + 2 * from) & BINS - 1;
      do {
        const run = min(to - from, MAX_NODES);
        store<u16>(out, bin << RUN_BITS | run);
        store<u32>(sizes + 4 * bin, load<u32>(sizes + 4 * bin) + 1);
        out += 2;
        from += run;
      } while (from < to);
    }
  }
  return out;
}

/** The reads that the last `cutBatch` took. */
export let readsCut = 0;

/**
 * Writes the cuts of up to `count` reads to `out`, for as long as its `room` holds three bytes for each
 * base. Adds them to the bins' `sizes`, and returns their bytes. `rows` is scratch for two rows.
 */
export function cutBatch(
  entry: usize,
  stride: i32,
  count: i32,
  out: usize,
  room: u32,
  sizes: usize,
  rows: usize,
): i32 {
  let end = out, taken = 0;
  list = 0;
  for (; taken < count; taken++, entry += stride) {
    if (end - out + CUT_BYTES_PER_BASE * readLength(entry) + LIST_HEADER_BYTES > room) break;
    for (let piece = 0, holes = holeCount(entry); piece <= holes; piece++) {
      const last = pieceEnd(entry, piece) - k + 1;
      for (let start = pieceStart(entry, piece); start < last; start += STRIP) {
        end = cutStrip(readBases(entry), start, min(STRIP, last - start) + 1, end, sizes, rows);
      }
    }
  }
  readsCut = taken;
  return <i32> (closeList(end) - out);
}
