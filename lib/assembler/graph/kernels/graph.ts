// The cleaned graph in shared memory, and the index of its k-mers.
//
// The text holds every unitig, each from the start of a 32-bit word, and then all of that again as
// its reverse complement, so a read is always compared forwards. An edge is a unitig on one
// strand. Its record is eight words: its start and end in the text, in bases; the share of its
// fragments to keep, in 2^-32; an unused word; and the edges that follow it, by their first new
// base, or -1. `owners` gives the unitig of each word of the text's first half.

import { basesAt, canonical, codeOf, flipKmer, k, kmerMask, mix } from "../../kernels/kmer";
import { hasTag, homeSlot, nextSlot, touch, valueOf } from "./table";

export let text: usize = 0;
/** The bases of both halves: base i pairs with base `textLength - 1 - i`. */
export let textLength: i32 = 0;
let edges: usize = 0;
let owners: usize = 0;

export function useGraph(bases: usize, length: i32, records: usize, wordOwners: usize): void {
  text = bases;
  textLength = length;
  edges = records;
  owners = wordOwners;
}

export function edgeStart(edge: i32): i32 {
  return load<i32>(edges + 32 * <usize> edge);
}

export function edgeEnd(edge: i32): i32 {
  return load<i32>(edges + 32 * <usize> edge, 4);
}

export function edgeSampling(edge: i32): u32 {
  return load<u32>(edges + 32 * <usize> edge, 8);
}

export function edgeAfter(edge: i32, base: u32): i32 {
  return load<i32>(edges + 32 * <usize> edge + 4 * base, 16);
}

/** The edge that follows one which is no fork, or -1. */
export function soleEdgeAfter(edge: i32): i32 {
  return max(
    max(edgeAfter(edge, 0), edgeAfter(edge, 1)),
    max(edgeAfter(edge, 2), edgeAfter(edge, 3)),
  );
}

export function isFork(edge: i32): bool {
  return popcnt(i32x4.bitmask(v128.load(edges + 32 * <usize> edge, 16))) < 3;
}

export function isReverse(position: i32): bool {
  return position >= textLength >> 1;
}

export function edgeAt(position: i32): i32 {
  const reverse = isReverse(position);
  const forward = reverse ? textLength - 1 - position : position;
  return 2 * load<i32>(owners + 4 * (forward >> 4)) + <i32> reverse;
}

export function kmerAt(position: i32): u64 {
  return inline.always(basesAt(text, position)) & kmerMask;
}

export function hashKmer(kmer: u64): u64 {
  return mix(inline.always(canonical(kmer)));
}

/** Where a k-mer starts in the text, on its own strand, or -1. */
export function locate(kmer: u64): i32 {
  const reverse = inline.always(flipKmer(kmer)), hash = mix(min(kmer, reverse));
  for (let slot = homeSlot(hash); load<u32>(slot) != 0; slot = nextSlot(slot)) {
    const content = load<u32>(slot);
    if (!hasTag(content, hash)) continue;
    const position = valueOf(content), found = inline.always(kmerAt(position));
    if (found == kmer || found == reverse) {
      return select(position, textLength - k - position, found == kmer);
    }
  }
  return -1;
}

/** Holds what `touchKmers` loads, as `touched` does for the table. */
export let textTouched: u32 = 0;

/**
 * Loads what placing the k-mers with these hashes will need: their slots, their owners, and their
 * text on both strands. Overwrites the hashes.
 */
export function touchKmers(hashes: usize, count: i32): void {
  touch(hashes, count);
  const end = hashes + 8 * count, bases = text, last = textLength - 1, unitigs = owners;
  for (let at = hashes; at < end; at += 8) {
    const hash = load<u64>(at);
    let slot = homeSlot(hash);
    while (load<u32>(slot) != 0 && !hasTag(load<u32>(slot), hash)) slot = nextSlot(slot);
    store<i32>(at, max(0, valueOf(load<u32>(slot))));
  }
  let sum: u32 = 0;
  for (let at = hashes; at < end; at += 8) {
    const position = load<i32>(at),
      ahead = bases + (position >> 2),
      behind = bases + (last - position >> 2);
    sum += load<u32>(ahead) + load<u32>(ahead + 40) + load<u32>(behind - 8) +
      load<u32>(behind + 32);
    sum += load<u32>(unitigs + 4 * (position + k - 1 >> 4));
  }
  textTouched += sum;
}

/**
 * As `locate`, for a few dozen k-mers in a row of the letters A, C, G and T, whose slots are fetched at
 * once. `out` has 16 bytes for each. It gets a word for each, and in its second half the k-mers.
 */
export function locateText(letters: usize, count: i32, out: usize): void {
  const kmers = out + 8 * count;
  let kmer: u64 = 0;
  for (let at = 1 - k; at < count; at++) {
    kmer = kmer >> 2 | <u64> inline.always(codeOf(load<u8>(letters++))) << 2 * k - 2;
    if (at < 0) continue;
    store<u64>(kmers + 8 * at, kmer);
    store<u64>(out + 8 * at, inline.always(hashKmer(kmer)));
  }
  touch(out, count);
  for (let at = 0; at < count; at++) store<i32>(out + 4 * at, locate(load<u64>(kmers + 8 * at)));
}
