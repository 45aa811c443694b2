// Trims the reads of a batch, by lowering the lengths in their entries.

import { findAdapter } from "./adapters";
import { findOverlap } from "./overlap";
import { readLength } from "./packed";
import { findPolyG } from "./poly_g";

/** A thread's counts, as doubles: reads and bases cut for each cause, then the reads by length. */
const POLY_G = 0;
const ADAPTER = 16;
const BASES_LEFT = 32;
const LENGTHS = 40;
const LONGEST_COUNTED = 1023;

function add(counter: usize, amount: i32): void {
  store<f64>(counter, load<f64>(counter) + <f64> amount);
}

function cut(entry: usize, length: i32, counters: usize): void {
  const removed = inline.always(readLength(entry)) - length;
  if (removed <= 0) return;
  store<u32>(entry, load<u32>(entry, 4) - removed, 4);
  add(counters, 1);
  add(counters + 8, removed);
}

function cutPolyG(entry: usize, counts: usize): i32 {
  const length = inline.always(findPolyG(load<u32>(entry), inline.always(readLength(entry))));
  inline.always(cut(entry, length, counts + POLY_G));
  return length;
}

/** Cuts at the fragment's end, if that is known, or at an adapter that starts sooner. */
function cutAdapter(entry: usize, fragment: i32, counts: usize): void {
  let length = findAdapter(load<u32>(entry), inline.always(readLength(entry)));
  if (fragment > 0) length = min(length, fragment);
  inline.always(cut(entry, length, counts + ADAPTER));
  inline.always(add(counts + BASES_LEFT, length));
  inline.always(add(counts + LENGTHS + 8 * min(length, LONGEST_COUNTED), 1));
}

/** The first four arguments are those of a `ReadBatch`. */
export function trimBatch(
  first: usize,
  second: usize,
  stride: u32,
  count: u32,
  counts: usize,
): void {
  for (let offset: u32 = 0; offset < count * stride; offset += stride) {
    const read = first + offset;
    const length = cutPolyG(read, counts);
    let fragment = 0;
    if (second != 0) {
      const mate = second + offset;
      fragment = findOverlap(
        load<u32>(read),
        length,
        load<u32>(mate),
        cutPolyG(mate, counts),
        true,
      );
      cutAdapter(mate, fragment, counts);
    }
    cutAdapter(read, fragment, counts);
  }
}

/** The pairs whose fragment ends within a read, without any of the adapters after it. */
export function countUnexplained(first: usize, second: usize, stride: u32, count: u32): u32 {
  let found: u32 = 0;
  for (let offset: u32 = 0; offset < count * stride; offset += stride) {
    const a = load<u32>(first + offset), aLength = findPolyG(a, readLength(first + offset));
    const b = load<u32>(second + offset), bLength = findPolyG(b, readLength(second + offset));
    const isShort = findOverlap(a, aLength, b, bLength, false) > 0;
    found += <u32> (isShort && findOverlap(a, aLength, b, bLength, true) == 0);
  }
  return found;
}
