// Copies the super-k-mers of a list of cuts from the reads, each to its bin.

import { k } from "../../kernels/kmer";
import {
  BIN_SHIFT,
  CHUNK_HEADER_BYTES,
  CUT_BYTES,
  GAP_SHIFT,
  JUMP_BYTES,
  LIST_BINS,
  MAX_GAP,
  RECORD_BYTES,
  RUN_MASK,
} from "../layout";

/** For each number of k-mers, the bits of a record that hold their bases. */
let masks: usize = 0;
export const MASK_BYTES = 16 * (RUN_MASK + 1);

/** `work` is scratch for `MASK_BYTES`. */
export function useMasks(work: usize): void {
  masks = work;
  for (let kmers = 0; kmers <= RUN_MASK; kmers++) {
    const length = kmers + k - 1;
    store<u64>(work + 16 * kmers, length < 32 ? (<u64> 1 << 2 * length) - 1 : <u64> -1);
    store<u64>(work + 16 * kmers, (<u64> 1 << 2 * max(length - 32, 0)) - 1, 8);
  }
}

export function maskOf(kmers: i32): v128 {
  return v128.load(masks + 16 * kmers);
}

/** The 64 bases from `start`, which is under 4, after `address`. */
export function basesFrom(address: usize, start: i32): v128 {
  const low = i64x2.shr_u(v128.load(address), 2 * start);
  return v128.or(low, i64x2.shl(v128.load(address, 1), 8 - 2 * start));
}

/** Takes one chunk, and returns the next. `cursors` has one for each bin of the list: 0 leaves the bin out. */
export function scatter(chunk: usize, cursors: usize): usize {
  const kept = masks, end = chunk + load<u32>(chunk, 4);
  let position: u64 = 0;
  for (let at = chunk + CHUNK_HEADER_BYTES; at < end; at += CUT_BYTES) {
    let cut = load<u32>(at);
    if ((cut & RUN_MASK) == 0) {
      position = load<u64>(at) << 16 >> 24;
      cut = load<u32>(at += JUMP_BYTES);
    }
    position += cut >> GAP_SHIFT & MAX_GAP;
    const cursor = cursors + (cut >> BIN_SHIFT - 2 & 4 * (LIST_BINS - 1)),
      record = load<u32>(cursor);
    if (record == 0) continue;
    store<u32>(cursor, record + RECORD_BYTES);
    const bases = inline.always(basesFrom(<usize> (position >> 2), <i32> position & 3));
    const own = v128.and(bases, v128.load(kept + 16 * (cut & RUN_MASK)));
    v128.store(record, i8x16.replace_lane(own, 15, <i8> (cut & (1 << BIN_SHIFT) - 1)));
  }
  return load<u32>(chunk);
}
