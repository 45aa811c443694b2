// Makes a tig of each k-mer that the graph lacks, and finds where those touch the graph.

import { hashKmer, locate, locateText } from "../../graph/kernels/graph";
import { touch } from "../../graph/kernels/table";
import { tigBytes } from "../../count/kernels/tigs";
import { TIG_BASES, TIG_COUNTS, TIG_KMERS, TIG_MASS } from "../../count/layout";
import { canonical, flipKmer, k, kmerMask, mix } from "../../kernels/kmer";

/** A table of the tigs' addresses, so that each k-mer is taken once for both strands. */
let slots: usize = 0;
let slotBits: u64 = 0;
export let patchEnd: usize = 0;

/** The table is empty, and has 2 to the power of `bits` slots. */
export function beginPatch(table: usize, bits: i32, tigs: usize): void {
  slots = table;
  slotBits = bits;
  patchEnd = tigs;
}

function kmerOf(tig: usize): u64 {
  return load<u64>(tig, TIG_BASES) & kmerMask;
}

function addKmer(kmer: u64, count: u32): void {
  let slot = <i32> (mix(kmer) >> 64 - slotBits), tig = <usize> load<u32>(slots + 4 * slot);
  while (tig != 0 && kmerOf(tig) != kmer) {
    slot = slot + 1 & (1 << <i32> slotBits) - 1;
    tig = load<u32>(slots + 4 * slot);
  }
  if (tig == 0) {
    store<u32>(slots + 4 * slot, tig = patchEnd);
    store<i64>(tig, -1);
    store<i32>(tig, 1, TIG_KMERS);
    store<u64>(tig, kmer, TIG_BASES);
    patchEnd += tigBytes(1);
  } else count = max(count, load<u32>(tig, TIG_COUNTS));
  store<f64>(tig, count, TIG_MASS);
  store<u32>(tig, count, TIG_COUNTS);
  store<u32>(tig, count, TIG_COUNTS + 4);
}

/**
 * Counts those of the `length` k-mers of some letters that the graph lacks. Unless `counts` is 0, it
 * has a word for each k-mer, and they are added. `work` has 1 KiB.
 */
export function findNewKmers(letters: usize, length: i32, counts: usize, work: usize): i32 {
  let found = 0;
  for (let from = 0; from < length; from += 64) {
    const batch = min(64, length - from);
    locateText(letters + from, batch, work);
    for (let at = 0; at < batch; at++) {
      if (load<i32>(work + 4 * at) >= 0) continue;
      const kmer = load<u64>(work + 8 * (batch + at));
      if (counts != 0) addKmer(canonical(kmer), load<u32>(counts + 4 * (from + at)));
      found++;
    }
  }
  return found;
}

/** One of the eight k-mers that may follow a tig's, on either strand. */
function neighbour(tig: usize, which: u64): u64 {
  const kmer = kmerOf(tig);
  return select(inline.always(flipKmer(kmer)), kmer, which >= 4) >> 2 | (which & 3) << 2 * k - 2;
}

/** Writes where the graph has k-mers that follow those of the tigs, and counts them. `out` has 64 bytes for each tig. */
export function locateNeighbours(first: usize, end: usize, out: usize): i32 {
  let found = 0, hashes = 0;
  for (let tig = first; tig < end; tig += tigBytes(1)) {
    for (let which = 0; which < 8; which++) {
      store<u64>(out + 8 * hashes++, inline.always(hashKmer(inline.always(neighbour(tig, which)))));
    }
  }
  touch(out, hashes);
  for (let tig = first; tig < end; tig += tigBytes(1)) {
    for (let which = 0; which < 8; which++) {
      const position = locate(inline.always(neighbour(tig, which)));
      if (position >= 0) store<i32>(out + 4 * found++, position);
    }
  }
  return found;
}
