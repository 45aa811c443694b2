// Inflates a stream of DEFLATE (RFC 1951), from as much of it as has come.
//
// fast.ts takes most symbols. What is rare, or near an end, goes one symbol at a time, and counts only
// if all its bits have come. Which of the two takes a symbol depends on how the input is cut, so both
// must judge alike: a match from before the stream's start is left to the CRC here too.

import {
  BAD_BLOCK_TYPE,
  BAD_CODE,
  BAD_CODE_LENGTHS,
  BAD_STORED_LENGTH,
  ENDED,
  WANTS_INPUT,
  WANTS_ROOM,
} from "../layout";
import {
  buildCode,
  decodeSymbol,
  DISTANCE_SYMBOLS,
  distanceBase,
  distanceExtra,
  END_OF_BLOCK,
  lengthBase,
  lengthExtra,
  LITERAL_SYMBOLS,
} from "./codes";
import { copyMatch, fastEnd, takeSymbols } from "./fast";
import { buildTables, DISTANCE_CODE, LENGTHS, LITERAL_CODE } from "./tables";

const GOES_ON = -1;
// deno-fmt-ignore
const LENGTH_ORDER = memory.data<u8>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);

// What comes next.
const HEADER = 0;
const STORED = 1;
const SYMBOLS = 2;

let tables: usize = 0;
let next = HEADER;
let isLastBlock = false;
let storedBytes = 0;

let input: usize = 0;
let inputBits = 0;
/** How far `inflate` has come: in bits from the input's start, and in the output. */
export let inputBit = 0;
export let output: usize = 0;
let outputEnd: usize = 0;

/** `work` has `TABLE_BYTES`, and stays as it is until the stream ends. */
export function beginStream(work: usize): void {
  tables = work;
  next = HEADER;
  isLastBlock = false;
}

/** At least 57 bits. */
function bitsAt(bit: i32): u64 {
  return load<u64>(input + (bit >> 3)) >> (bit & 7);
}

function field(bit: i32, count: i32): i32 {
  return <i32> bitsAt(bit) & (1 << count) - 1;
}

/** What follows a look at the bits before `bit`. Those past the input's end prove nothing. */
function verdict(bit: i32, fault: i32): i32 {
  return bit > inputBits ? WANTS_INPUT : fault;
}

/** Reads the code lengths that start at `bit`, and builds their tables. */
function readCodes(bit: i32): i32 {
  const literals = 257 + field(bit, 5), count = literals + 1 + field(bit + 5, 5);
  const stated = 4 + field(bit + 10, 4), lengths = tables + LENGTHS, code = tables + DISTANCE_CODE;
  bit += 14;
  memory.fill(lengths, 0, 19);
  for (let at = 0; at < stated; at++, bit += 3) {
    store<u8>(lengths + load<u8>(LENGTH_ORDER + at), field(bit, 3));
  }
  const isSound = literals <= LITERAL_SYMBOLS && count - literals <= DISTANCE_SYMBOLS;
  if (!isSound || !buildCode(code, lengths, 19)) return verdict(bit, BAD_CODE_LENGTHS);
  for (let at = 0; at < count && bit <= inputBits;) {
    const found = decodeSymbol(code, <u32> bitsAt(bit)), symbol = found >> 4;
    bit += found & 15;
    if (symbol < 16) {
      store<u8>(lengths + at++, symbol);
      continue;
    }
    const extra = symbol == 18 ? 7 : symbol == 17 ? 3 : 2;
    const run = field(bit, extra) + (symbol == 18 ? 11 : 3);
    bit += extra;
    if (symbol > 18 || at + run > count || symbol == 16 && at == 0) {
      return verdict(bit, BAD_CODE_LENGTHS);
    }
    memory.fill(lengths + at, symbol == 16 ? load<u8>(lengths + at - 1) : 0, run);
    at += run;
  }
  if (bit > inputBits || !buildTables(tables, literals, count - literals)) {
    return verdict(bit, BAD_CODE_LENGTHS);
  }
  inputBit = bit;
  return GOES_ON;
}

function useFixedCodes(): void {
  const lengths = tables + LENGTHS;
  memory.fill(lengths, 8, 288);
  memory.fill(lengths + 144, 9, 112);
  memory.fill(lengths + 256, 7, 24);
  memory.fill(lengths + 288, 5, 32);
  buildTables(tables, 288, 32);
}

function readHeader(): i32 {
  const header = field(inputBit, 3), kind = header >> 1;
  let bit = inputBit + 3;
  if (bit > inputBits || kind == 3) return verdict(bit, BAD_BLOCK_TYPE);
  if (kind == 0) {
    bit = (bit + 7 & ~7) + 32;
    storedBytes = field(bit - 32, 16);
    if (bit > inputBits || storedBytes + field(bit - 16, 16) != 0xffff) {
      return verdict(bit, BAD_STORED_LENGTH);
    }
    inputBit = bit;
  } else if (kind == 1) {
    useFixedCodes();
    inputBit = bit;
  } else {
    const status = readCodes(bit);
    if (status != GOES_ON) return status;
  }
  isLastBlock = (header & 1) != 0;
  next = kind == 0 ? STORED : SYMBOLS;
  return GOES_ON;
}

function copyStored(): i32 {
  const bytes = min(storedBytes, min(inputBits - inputBit >> 3, <i32> (outputEnd - output)));
  memory.copy(output, input + (inputBit >> 3), bytes);
  output += bytes;
  inputBit += 8 * bytes;
  if ((storedBytes -= bytes) == 0) next = HEADER;
  return next == STORED && inputBit == inputBits ? WANTS_INPUT : GOES_ON;
}

function takeSymbol(): i32 {
  let found = decodeSymbol(tables + LITERAL_CODE, <u32> bitsAt(inputBit));
  let symbol = found >> 4, bit = inputBit + (found & 15);
  if (bit > inputBits || symbol >= LITERAL_SYMBOLS) return verdict(bit, BAD_CODE);
  if (symbol == END_OF_BLOCK) next = HEADER;
  else if (symbol < END_OF_BLOCK) store<u8>(output++, symbol);
  else {
    const length = lengthBase(symbol) + field(bit, lengthExtra(symbol));
    bit += lengthExtra(symbol);
    found = decodeSymbol(tables + DISTANCE_CODE, <u32> bitsAt(bit));
    symbol = found >> 4;
    bit += found & 15;
    if (symbol >= DISTANCE_SYMBOLS) return verdict(bit, BAD_CODE);
    const distance = distanceBase(symbol) + field(bit, distanceExtra(symbol));
    bit += distanceExtra(symbol);
    if (bit > inputBits) return WANTS_INPUT;
    copyMatch(output, distance, length);
    output += length;
  }
  inputBit = bit;
  return GOES_ON;
}

/**
 * Goes on from `bit` of the `bytes` at `from`, and writes from `out` until it has passed `end`. The
 * `WINDOW_BYTES` before `out` can be read, and end with the stream's text so far. Says why it stopped.
 */
export function inflate(
  from: usize,
  bytes: i32,
  bit: i32,
  out: usize,
  end: usize,
): i32 {
  input = from;
  inputBits = 8 * bytes;
  inputBit = bit;
  output = out;
  outputEnd = end;
  let status = GOES_ON;
  while (status == GOES_ON) {
    if (next == HEADER && isLastBlock) return ENDED;
    if (next == SYMBOLS) {
      inputBit = takeSymbols(tables, input, bytes, inputBit, output, end);
      output = fastEnd;
    }
    if (output >= end) return WANTS_ROOM;
    status = next == SYMBOLS ? takeSymbol() : next == STORED ? copyStored() : readHeader();
  }
  return status;
}
