// Packs one line of letters to two bits a base.

import { HAS_HOLES } from "./packed";

/** Bit `letter - 64` is set for each IUPAC letter. */
const PLAIN_LETTERS: u32 = 1 << 1 | 1 << 3 | 1 << 7 | 1 << 20 | 1 << 21; // A C G T U
const AMBIGUOUS_LETTERS: u32 = 1 << 2 | 1 << 4 | 1 << 8 | 1 << 11 | 1 << 13 | 1 << 14 | // B D H K M N
  1 << 18 | 1 << 19 | 1 << 22 | 1 << 23 | 1 << 25; // R S V W Y

function isAmong(letters: u32, byte: u32): bool {
  return (byte & 0xc0) == 0x40 && (letters >> (byte & 31) & 1) != 0;
}

export function isAmbiguous(byte: u32): bool {
  return inline.always(isAmong(AMBIGUOUS_LETTERS, byte));
}

// A C G T U end in the nibbles 1 3 7 4 5, which index the first two rows. Then come the masks for a
// nibble and for upper case, and the weights that join two codes, and two pairs of them.
// deno-fmt-ignore
const TABLES = memory.data<i8>([
  -1, 65, -1, 67, 84, 85, -1, 71, -1, -1, -1, -1, -1, -1, -1, -1,
  0, 0, 0, 1, 3, 3, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0,
  15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15, 15,
  -33, -33, -33, -33, -33, -33, -33, -33, -33, -33, -33, -33, -33, -33, -33, -33,
  1, 4, 1, 4, 1, 4, 1, 4, 1, 4, 1, 4, 1, 4, 1, 4,
  1, 0, 16, 0, 1, 0, 16, 0, 1, 0, 16, 0, 1, 0, 16, 0,
], 16);

function lookUp(row: v128, bytes: v128, nibble: v128): v128 {
  return i8x16.relaxed_swizzle(row, v128.and(bytes, nibble));
}

/** Each lane gets the packed byte of its four codes. */
function joinCodes(codes: v128, pairs: v128, fours: v128): v128 {
  return i32x4.dot_i16x8_s(i16x8.relaxed_dot_i8x16_i7x16_s(pairs, codes), fours);
}

/**
 * Packs letters up to the first byte that is not one of ACGTU, and returns their count. Gives up
 * after `most`. Writes up to 8 bytes past them.
 */
export function packPlain(text: usize, target: usize, most: u32): u32 {
  const letters = v128.load(TABLES), codes = v128.load(TABLES, 16);
  const nibble = v128.load(TABLES, 32), upper = v128.load(TABLES, 48);
  const pairs = v128.load(TABLES, 64), fours = v128.load(TABLES, 80);
  let count: u32 = 0;
  for (; count <= most; count += 32) {
    const low = v128.load(text + count), high = v128.load(text + count, 16);
    const packed = i16x8.narrow_i32x4_s(
      inline.always(joinCodes(inline.always(lookUp(codes, low, nibble)), pairs, fours)),
      inline.always(joinCodes(inline.always(lookUp(codes, high, nibble)), pairs, fours)),
    );
    v128.store64_lane(target + (count >> 2), i8x16.narrow_i16x8_u(packed, packed), 0);
    const first = i8x16.eq(v128.and(low, upper), inline.always(lookUp(letters, low, nibble)));
    const second = i8x16.eq(v128.and(high, upper), inline.always(lookUp(letters, high, nibble)));
    const others = ~(i8x16.bitmask(first) | i8x16.bitmask(second) << 16);
    if (others != 0) return count + ctz(others);
  }
  return count;
}

/** Stores the 16 bases at `text`, with A for other bytes. Returns a bit for each of those. */
function packBlock(text: usize, target: usize): i32 {
  const bytes = v128.load(text), nibble = v128.load(TABLES, 32);
  const letters = lookUp(v128.load(TABLES), bytes, nibble);
  const plain = i8x16.eq(v128.and(bytes, v128.load(TABLES, 48)), letters);
  const codes = v128.and(lookUp(v128.load(TABLES, 16), bytes, nibble), plain);
  const joined = joinCodes(codes, v128.load(TABLES, 64), v128.load(TABLES, 80));
  const packed = i16x8.narrow_i32x4_s(joined, joined);
  v128.store32_lane(target, i8x16.narrow_i16x8_u(packed, packed), 0);
  return i8x16.bitmask(plain) ^ 0xffff;
}

/** What `measureHoles` found. */
export let holes: u32 = 0;
export let holeBases: u32 = 0;

/** Counts the IUPAC letters at `text`, of which the first `count` are known to be plain. */
export function measureHoles(text: usize, count: u32): u32 {
  holes = holeBases = 0;
  for (let inHole = false;; count++) {
    const byte = <u32> load<u8>(text + count);
    const ambiguous = inline.always(isAmbiguous(byte));
    if (!ambiguous && !inline.always(isAmong(PLAIN_LETTERS, byte))) break;
    holes += u32(ambiguous && !inHole);
    holeBases += u32(ambiguous);
    inHole = ambiguous;
  }
  return count;
}

/** Writes the holes, their count and the bases of the line that was last measured. */
export function packWithHoles(text: usize, length: u32, target: usize, entry: usize): void {
  const bases = target + 8 * holes + 4;
  let inHole: i32 = 0;
  for (let block: u32 = 0; block <= length; block += 16) {
    let others = inline.always(packBlock(text + block, bases + (block >> 2)));
    if (length - block < 16) others &= (1 << <i32> (length - block)) - 1;
    for (let edges = (others ^ (others << 1 | inHole)) & 0xffff; edges != 0; edges &= edges - 1) {
      store<u32>(target, block + ctz(edges));
      target += 4;
    }
    inHole = others >> 15;
  }
  store<u32>(target, holes);
  store<u32>(entry, bases);
  store<u32>(entry, length | HAS_HOLES, 4);
}
