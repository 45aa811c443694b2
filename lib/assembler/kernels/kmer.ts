// k-mers and runs of packed bases in 64-bit words. The first base is in the lowest two bits.

/** Odd, so that no k-mer is its own reverse complement, and from 15 to 31. */
export let k: i32 = 31;
export let kmerMask: u64 = 0;

export function setK(value: i32): void {
  k = value;
  kmerMask = baseMask(value);
}

/** The bits of the first `count` bases, for a count from 1 to 32. */
export function baseMask(count: i32): u64 {
  return <u64> -1 >> (64 - 2 * count);
}

/** The 32 bases that begin `position` bases after `address`. The position may be negative. */
export function basesAt(address: usize, position: i32): u64 {
  const at = address + (position >> 2);
  const shift = <u64> (position & 3) << 1;
  return (load<u64>(at) >> shift) | ((<u64> load<u8>(at, 8) << 1) << (63 - shift));
}

export function baseAt(address: usize, position: i32): u32 {
  return (<u32> load<u8>(address + (position >> 2)) >> ((position & 3) << 1)) & 3;
}

/** The base of the letter A, C, G or T. */
export function codeOf(letter: u32): u32 {
  return (letter >> 1 ^ letter >> 2) & 3;
}

// V8 would build a constant vector anew at each use, in several steps. These take one load.
// deno-fmt-ignore
const FLIPPING = memory.data<u8>([
  15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0,
  15, 11, 7, 3, 14, 10, 6, 2, 13, 9, 5, 1, 12, 8, 4, 0,
  240, 176, 112, 48, 224, 160, 96, 32, 208, 144, 80, 16, 192, 128, 64, 0,
  15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15,
], 16);

/** The reverse complement of 64 bases. */
export function flipVector(bases: v128): v128 {
  const turned = i8x16.relaxed_swizzle(bases, v128.load(FLIPPING)),
    nibble = v128.load(FLIPPING, 48);
  return v128.or(
    i8x16.relaxed_swizzle(v128.load(FLIPPING, 16), v128.and(i16x8.shr_u(turned, 4), nibble)),
    i8x16.relaxed_swizzle(v128.load(FLIPPING, 32), v128.and(turned, nibble)),
  );
}

/** The reverse complement of 32 bases. */
export function flipWord(bases: u64): u64 {
  return i64x2.extract_lane(inline.always(flipVector(i64x2.splat(bases))), 0);
}

export function flipKmer(kmer: u64): u64 {
  return inline.always(flipWord(kmer)) >> (64 - 2 * k);
}

/** The smaller of a k-mer's two strands. */
export function canonical(kmer: u64): u64 {
  return min(kmer, inline.always(flipKmer(kmer)));
}

/** A hash whose high bits are the good ones. */
export function mix(value: u64): u64 {
  const once = value * 0x9e3779b97f4a7c15;
  return (once ^ (once >> 32)) * 0xd6e8feb86659fd93;
}
