// The sequencer's regions in the heap, their sizes, and the memory that a run needs.

import type { Kernels } from "./kernels.ts";

/** The set of distinct segments: 2^`bits` slots of 8 bytes. */
export interface Table {
  address: number;
  bits: number;
}

/** The regions that kernels/src/sequencer/sorted_index.ts describes. */
export interface IndexLayout {
  records: number;
  directory: number;
  directoryBits: number;
  filter: number;
  filterBits: number;
  closed: number;
}

/** Each thread's scratch region. It holds a thousand notes on long matches. */
export const MEMO_BYTES = 20 * 1024;

/** The most segments that a thread inserts between two looks at how full the table is. */
export const INSERT_BLOCK = 2048;

/** The most top bits of a key that choose its bucket for sorting. */
export const MAX_BUCKET_BITS = 14;

/**
 * The bits of each thread's cache of keys, by how often the table has grown. With more distinct
 * segments than that, a cache would miss the processor's own, and stops paying.
 */
export const CACHE_BITS = [16, 18];

export function cacheBytes(bits: number): number {
  return 16 * 2 ** bits;
}

export function bindIndex(kernels: Kernels, index: IndexLayout): void {
  const { records, directory, directoryBits, filter, filterBits, closed } = index;
  kernels.useIndex(records, directory, directoryBits, filter, filterBits, closed);
}

/** The bits that tell `count` things apart, and at least one. */
export function bitsFor(count: number): number {
  return Math.max(1, Math.ceil(Math.log2(count)));
}

/**
 * The table starts small enough for the cache, since most segments may be duplicates. It grows
 * once it is half full, and must hold the blocks that threads have begun by then.
 */
export function firstTableBits(segments: number, threads: number): number {
  return Math.min(bitsFor(2 * segments), Math.max(16, bitsFor(4 * threads * INSERT_BLOCK)));
}

export function nextTableBits(bits: number, segments: number): number {
  return Math.min(bitsFor(2 * segments), bits + 2);
}

/** The directory has a cell, and the filter 16 bits, for each segment or up to twice that. */
export function indexBits(distinct: number): { directoryBits: number; filterBits: number } {
  return { directoryBits: bitsFor(distinct), filterBits: bitsFor(distinct) + 4 };
}

/**
 * A bound on the heap for sequencing `segments` of which at most `distinct` differ, besides their
 * text and the result.
 */
export function sequencerBytes(segments: number, distinct: number, threads: number): number {
  let bits = firstTableBits(segments, threads);
  let tables = 8 * 2 ** bits;
  let caches = cacheBytes(CACHE_BITS[0]);
  if (distinct > 2 ** bits / 2) caches += cacheBytes(CACHE_BITS[1]);
  while (distinct > 2 ** bits / 2) tables += 8 * 2 ** (bits = nextTableBits(bits, segments));
  const { directoryBits, filterBits } = indexBits(distinct);
  const lookup = 4 * 2 ** directoryBits + 2 ** filterBits / 8;
  const perThread = (threads + 1) * (caches + MEMO_BYTES + 4 * 2 ** MAX_BUCKET_BITS);
  // Entries take 8 bytes, records 12, closed starts 4, chains 24, the queue 20 and the ends 4.
  // The offers fit where the last table was, and spelling reuses the queue.
  return tables + lookup + perThread + 72 * distinct;
}
