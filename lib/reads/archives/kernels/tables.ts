// The tables by which the common symbols of a block are decoded in one look-up.
//
// The main table has a 64-bit entry for each string of `MAIN_BITS` bits. Its low six bits are the bits
// that it takes. An easy entry stands for one or two literals, a short match, or a literal and a short
// match:
//
//   bits 6 and 7    the number of literals       bits 32 to 35   the bits before the distance's extra ones
//   bits 8 to 23    their bytes                  bits 36 to 48   the mask of those
//   bits 24 to 28   the match's length, or 0     bits 49 to 63   the least distance, less 1
//
// Any other has `HARD` set. If it is a match, it has the bits before its length's extra ones from bit
// 32, and the least length from bit 40. Its distance is then in the second table, whose entry has the
// bits that it takes, from bit 8 those before the extra ones, and from bit 17 the least distance less 1.
// What is too long for these tables, and the end of a block, has zeros there.

import {
  buildCode,
  CODE_BYTES,
  DISTANCE_SYMBOLS,
  distanceBase,
  distanceExtra,
  END_OF_BLOCK,
  lengthBase,
  lengthExtra,
  LITERAL_SYMBOLS,
  SYMBOLS,
} from "./codes";

/** Two easy entries, with up to 13 extra bits each, must fit the 49 bits that a refill is sure to hold. */
export const MAIN_BITS = 11;
export const DISTANCE_BITS = 9;

// The parts of the region, after the main table.
export const DISTANCE_TABLE = 8 << MAIN_BITS;
export const LITERAL_CODE = DISTANCE_TABLE + (4 << DISTANCE_BITS);
export const DISTANCE_CODE = LITERAL_CODE + CODE_BYTES;
export const LENGTHS = DISTANCE_CODE + CODE_BYTES;

const HARD: u32 = 1 << 31;
/** A short match is copied as one vector. */
const SHORT_MATCH = 16;
/** An entry without a match copies a vector all the same: from so far back that no store is under way there. */
const IDLE_DISTANCE = 64;

function enterLiteral(table: usize, symbol: i32, word: i32, length: i32): void {
  if (symbol == END_OF_BLOCK || symbol >= LITERAL_SYMBOLS) return;
  const isLiteral = symbol < END_OF_BLOCK, whole = length + (isLiteral ? 0 : lengthExtra(symbol));
  // A short match gets an entry for each value of its extra bits.
  const known = whole <= MAIN_BITS && lengthBase(symbol) <= SHORT_MATCH ? whole : length;
  for (let more = 0; more < 1 << known - length; more++) {
    const high = isLiteral ? IDLE_DISTANCE << 17 : lengthBase(symbol) + more << 8 | known;
    const low: u32 = isLiteral ? symbol << 8 | 1 << 6 | length : HARD | whole;
    for (let at = word | more << length; at < 1 << MAIN_BITS; at += 1 << known) {
      store<u64>(table + 8 * at, <u64> high << 32 | <u64> low);
    }
  }
}

function enterDistance(table: usize, symbol: i32, word: i32, length: i32): void {
  if (symbol >= DISTANCE_SYMBOLS) return;
  const entry = distanceBase(symbol) - 1 << 17 | length << 8 | length + distanceExtra(symbol);
  for (let at = word; at < 1 << DISTANCE_BITS; at += 1 << length) {
    store<u32>(table + 4 * at, entry, DISTANCE_TABLE);
  }
}

function enterCode(table: usize, code: usize, bits: i32): void {
  // A code's first bit is its lowest, so the words count up from their high end.
  for (let length = 1, word = 0, symbols = table + code + SYMBOLS; length <= bits; length++) {
    for (let left = <i32> load<u16>(table + code + 2 * length); left > 0; left--, symbols += 2) {
      if (code == DISTANCE_CODE) enterDistance(table, load<u16>(symbols), word, length);
      else enterLiteral(table, load<u16>(symbols), word, length);
      const carry = 1 << 31 - clz(~word & (1 << length) - 1);
      word = word & carry - 1 | carry;
    }
  }
}

/** Makes easy the short matches whose distance code is in the index too, and that do not overlap their source. */
function joinDistances(table: usize): void {
  for (let at = 0; at < 1 << MAIN_BITS; at++) {
    const entry = load<u64>(table + 8 * at), taken = <u32> entry & 63, length = <u32> (entry >> 40);
    if (length - 1 >= <u32> SHORT_MATCH || (<u32> (entry >> 32) & 63) != taken) continue;
    const code = load<u32>(table + 4 * (at >> taken & (1 << DISTANCE_BITS) - 1), DISTANCE_TABLE);
    const before = taken + (code >> 8 & 15), extra = (code - (code >> 8)) & 31;
    if (before > <u32> MAIN_BITS || (code >> 17) + 1 < length) continue;
    const high = code >> 17 << 17 | (1 << extra) - 1 << 4 | before;
    store<u64>(table + 8 * at, <u64> high << 32 | <u64> (length << 24 | before + extra));
  }
}

/** Lets each literal take the easy entry that follows it, where the index holds all of that. */
function pairLiterals(table: usize): void {
  // Downwards, so that the entry which follows is still single.
  for (let at = (1 << MAIN_BITS) - 1; at >= 0; at--) {
    const first = load<u64>(table + 8 * at), taken = first & 63;
    if ((first & 1 << 6) == 0) continue;
    const second = load<u64>(table + 8 * (at >> <i32> taken));
    const known = (second >> 32 & 15) + (second & 63 & -(second >> 6 & 1));
    const fits = <i32> (<i32> second >= 0) & <i32> (taken + known <= <u64> MAIN_BITS);
    const joined = (second & ~0xff00 | (second & 0xff00) << 8) + (first & 0xffff) + (taken << 32);
    store<u64>(table + 8 * at, first ^ (first ^ joined) & <u64> -<i64> fits);
  }
}

/** Takes the lengths of both codes, which lie in a row at `LENGTHS`. False if either is no code. */
export function buildTables(table: usize, literals: i32, distances: i32): bool {
  const lengths = table + LENGTHS;
  if (!buildCode(table + LITERAL_CODE, lengths, literals)) return false;
  if (!buildCode(table + DISTANCE_CODE, lengths + literals, distances)) return false;
  for (let at = 0; at < DISTANCE_TABLE; at += 16) v128.store(table + at, i64x2.splat(HARD));
  memory.fill(table + DISTANCE_TABLE, 0, 4 << DISTANCE_BITS);
  enterCode(table, LITERAL_CODE, MAIN_BITS);
  enterCode(table, DISTANCE_CODE, DISTANCE_BITS);
  joinDistances(table);
  pairLiterals(table);
  return load<u8>(lengths + END_OF_BLOCK) != 0;
}
