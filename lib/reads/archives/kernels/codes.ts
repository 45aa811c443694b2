// The Huffman codes of one block of DEFLATE (RFC 1951, 3.2), as lists from which any symbol can be decoded.

export const END_OF_BLOCK = 256;
export const LITERAL_SYMBOLS = 286;
export const DISTANCE_SYMBOLS = 30;

/** A code is its number of symbols of each length, and from `SYMBOLS` on those, at 16 bits each. */
export const SYMBOLS = 32;
const OFFSETS = SYMBOLS + 2 * 288;
export const CODE_BYTES = OFFSETS + 32;

export function lengthExtra(symbol: i32): i32 {
  return symbol < 265 || symbol == 285 ? 0 : symbol - 261 >> 2;
}

export function lengthBase(symbol: i32): i32 {
  if (symbol < 265) return symbol - 254;
  return symbol == 285 ? 258 : 3 + (4 + (symbol - 261 & 3) << lengthExtra(symbol));
}

export function distanceExtra(symbol: i32): i32 {
  return max(0, (symbol >> 1) - 1);
}

export function distanceBase(symbol: i32): i32 {
  return symbol < 4 ? symbol + 1 : 1 + (2 + (symbol & 1) << distanceExtra(symbol));
}

/** Sorts `count` symbols by their `lengths`. False if no code has those: only a lone symbol may leave room. */
export function buildCode(code: usize, lengths: usize, count: i32): bool {
  memory.fill(code, 0, SYMBOLS);
  for (let symbol = 0; symbol < count; symbol++) {
    const cell = code + 2 * <usize> load<u8>(lengths + symbol);
    store<u16>(cell, load<u16>(cell) + 1);
  }
  let room = 1, used = 0;
  for (let length = 1; length < 16; length++) {
    const symbols = <i32> load<u16>(code + 2 * length);
    if ((room = 2 * room - symbols) < 0) return false;
    store<u16>(code + 2 * length, used, OFFSETS);
    used += symbols;
  }
  store<u16>(code, used, OFFSETS);
  for (let symbol = 0; symbol < count; symbol++) {
    const cell = code + OFFSETS + 2 * <usize> load<u8>(lengths + symbol);
    store<u16>(code + 2 * <usize> load<u16>(cell), symbol, SYMBOLS);
    store<u16>(cell, load<u16>(cell) + 1);
  }
  return room == 0 || used == <i32> load<u16>(code, 2);
}

/** The symbol that `bits` start with, times 16, plus its length. Where they start with none, 511 and 1. */
export function decodeSymbol(code: usize, bits: u32): i32 {
  for (let length = 1, rank = 0, before = 0; length < 16; length++, bits >>= 1) {
    const symbols = <i32> load<u16>(code + 2 * length);
    rank = 2 * rank + (bits & 1);
    if (rank < symbols) return <i32> load<u16>(code + 2 * (before + rank), SYMBOLS) << 4 | length;
    rank -= symbols;
    before += symbols;
  }
  return 511 << 4 | 1;
}
