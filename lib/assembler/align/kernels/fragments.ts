// Aligns fragments to the graph, and keeps those that say which edges belong together.

import { edgeEnd, edgeSampling, edgeStart, hashKmer, touchKmers } from "../../graph/kernels/graph";
import { baseMask, basesAt, kmerMask, mix } from "../../kernels/kmer";
import { readBases, readLength } from "../../kernels/reads";
import { FRAGMENTS_PER_CALL, MAX_INSERT, PENDING } from "../layout";
import { JUMP, PLAIN_INSERT } from "../thresholds";
import { alignRead, useAligner, writePlacement } from "./align";
import { ALIGNMENT_BYTES, put, STEP_COUNT } from "./alignment";
import { usePileup } from "./pileup";
import { useVotes, voteFragment } from "./vote";

let hashes: usize = 0;
/** One for each mate. */
let alignments: usize = 0;
let longEdge: i32 = 0;
let readsAligned: f64 = 0;

/**
 * `scratch` is as layout.ts describes, and `totals` has `TOTAL_BYTES` for each unitig. Insert
 * sizes are taken on edges of at least `minLength` bases.
 */
export function useFragments(scratch: usize, totals: usize, minLength: i32): void {
  hashes = scratch;
  alignments = hashes + 8 * FRAGMENTS_PER_CALL;
  usePileup(scratch + PENDING);
  useAligner(useVotes(totals, alignments + 2 * ALIGNMENT_BYTES));
  longEdge = minLength;
  readsAligned = 0;
}

export function alignedReads(): f64 {
  return readsAligned;
}

function touchSeeds(entry: usize, stride: i32, count: i32): void {
  for (let at = 0; at < count; at++, entry += stride) {
    const seed = inline.always(basesAt(readBases(entry), 0)) & kmerMask;
    store<u64>(hashes + 8 * at, inline.always(hashKmer(seed)));
  }
  touchKmers(hashes, count);
}

/** Measures mates that lie within one unitig. True if they may have gone round through its ends. */
function measurePair(first: usize, second: usize, histograms: usize): bool {
  const edge = load<i32>(first, 12), length = edgeEnd(edge) - edgeStart(edge);
  const begin = load<i32>(first, 4), mateBegin = load<i32>(second, 4);
  const span = load<i32>(first, 8), mateSpan = load<i32>(second, 8);
  let kind = 0, size = length - mateBegin - begin;
  if (edge == load<i32>(second, 12)) {
    kind = 2;
    size = max(begin + span, mateBegin + mateSpan) - min(begin, mateBegin);
  } else if (size <= 0) {
    kind = 1;
    size = span + mateSpan - size;
  }
  // A plain pair that goes round a circle looks like an outward one of nearly the circle's length.
  const isRound = kind == 1 && size > JUMP && length - size < JUMP;
  if (length >= longEdge && size < MAX_INSERT && !isRound) {
    const cell = histograms + 4 * (kind * MAX_INSERT + size);
    store<u32>(cell, load<u32>(cell) + 1);
  }
  if (kind != 0) return 2 * length - begin - mateBegin < MAX_INSERT;
  return size > PLAIN_INSERT && begin + mateBegin + span + mateSpan < MAX_INSERT;
}

/** A random number that depends on a read's bases alone. */
function drawLot(entry: usize): u32 {
  const length = readLength(entry);
  let hash: u64 = 0;
  for (let at = 0; at < length; at += 32) {
    hash = mix(hash + 1 + (basesAt(readBases(entry), at) & baseMask(min(32, length - at))));
  }
  return <u32> (hash >> 32);
}

/** The highest share of fragments that any edge of a placement asks for. */
function sampling(placement: usize): u32 {
  let share: u32 = 0;
  for (let step = load<i32>(placement) - 1; step >= 0; step--) {
    share = max(share, edgeSampling(load<i32>(placement + 4 * step, 12)));
  }
  return share;
}

/**
 * Aligns fragments, and casts their votes. For each that touches several edges, writes its library
 * and the placements of its two reads to `out`. Returns the words written.
 */
export function alignFragments(
  first: usize,
  second: usize,
  stride: i32,
  count: i32,
  library: i32,
  histograms: usize,
  out: usize,
): i32 {
  touchSeeds(first, stride, count);
  if (second != 0) touchSeeds(second, stride, count);
  const own = alignments, other = alignments + ALIGNMENT_BYTES;
  put(other, STEP_COUNT, 0);
  let record = out;
  for (let at = 0; at < count * stride; at += stride) {
    alignRead(first + at, own);
    if (second != 0) alignRead(second + at, other);
    voteFragment(first + at, own, second + at, other);
    const read = record + 4, edges = inline.always(writePlacement(first + at, own, read));
    const mate = read + 12 + 4 * edges;
    let mateEdges = 0;
    if (second != 0) mateEdges = inline.always(writePlacement(second + at, other, mate));
    else v128.store(mate, i32x4.splat(0));
    readsAligned += <f64> (<i32> (edges > 0) + <i32> (mateEdges > 0));
    let telling = edges + mateEdges > 1;
    if (edges == 1 && mateEdges == 1 && load<i32>(read, 12) >> 1 == load<i32>(mate, 12) >> 1) {
      telling = measurePair(read, mate, histograms);
    }
    if (!telling) continue;
    const lot = drawLot(first + at) + (second != 0 ? drawLot(second + at) : 0);
    if (lot > max(sampling(read), sampling(mate))) continue;
    store<i32>(record, library);
    record = mate + 12 + 4 * mateEdges;
  }
  return <i32> (record - out) >> 2;
}
