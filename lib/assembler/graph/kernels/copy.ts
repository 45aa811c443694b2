// Copies the bases of the desk's graph, packed or as letters, and counts letters.

import { baseMask } from "../../kernels/kmer";
import { basesOf, textOf } from "./arrays";

/** Copies an edge's bases from `from` up to `to` into a text that holds zeros from `position` on. */
export function copyBases(edge: i32, from: i32, to: i32, text: usize, position: i32): void {
  const shift = <u64> (position & 3) << 1;
  let out = text + (position >> 2);
  if (((edge & 1) | ((from | position) & 3)) == 0) {
    const bytes = to - from >> 2;
    memory.copy(out, textOf(edge) + (from >> 2), bytes);
    out += bytes;
    from += 4 * bytes;
  }
  // Seven bytes at a time leave room for the shift.
  for (let carry = <u64> load<u8>(out); from < to; from += 28, out += 7) {
    carry |= (inline.always(basesOf(edge, from)) & baseMask(min(28, to - from))) << shift;
    store<u64>(out, carry);
    carry >>= 56;
  }
}

/** Writes the letters of an edge's first `count` bases, and up to 31 bytes more. */
export function spellEdge(edge: i32, count: i32, out: usize): void {
  const low = i8x16(0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3);
  const high = i8x16(4, 4, 4, 4, 5, 5, 5, 5, 6, 6, 6, 6, 7, 7, 7, 7);
  for (let at = 0; at < count; at += 32) {
    const bases = i64x2.splat(inline.always(basesOf(edge, at)));
    v128.store(out + at, inline.always(lettersOf(i8x16.swizzle(bases, low))));
    v128.store(out + at, inline.always(lettersOf(i8x16.swizzle(bases, high))), 16);
  }
}

/** Takes each byte of bases four times over, and gives its four letters. */
function lettersOf(bytes: v128): v128 {
  const letters = i8x16(65, 67, 71, 84, 67, 0, 0, 0, 71, 0, 0, 0, 84, 0, 0, 0);
  const own = v128.and(bytes, i32x4.splat(0xc0300c03));
  return i8x16.swizzle(letters, v128.and(v128.or(own, i16x8.shr_u(own, 4)), i8x16.splat(15)));
}

/** Counts C and G among letters that 15 zeros follow. Of the four letters, those have the second bit set. */
export function countStrong(letters: usize, count: i32): i32 {
  let strong = 0;
  for (const end = letters + count; letters < end; letters += 16) {
    strong += popcnt(i8x16.bitmask(i16x8.shl(v128.load(letters), 6)));
  }
  return strong;
}
