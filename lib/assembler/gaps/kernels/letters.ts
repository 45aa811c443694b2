// Spells the reads that lie near a dead end.

import { baseAt } from "../../kernels/kmer";
import { holeCount, pieceEnd, pieceStart, readBases, readLength } from "../../kernels/reads";

/** A, C, G and T, from the lowest byte. */
const LETTERS: u32 = 0x54474341;
export const N: u8 = 78;

export function letterOf(base: u32): u8 {
  return <u8> (LETTERS >> 8 * base);
}

/** Writes the letters of a read, or of its reverse complement, with N in its holes. */
export function spellRead(entry: usize, flipped: bool, out: usize): void {
  const bases = readBases(entry), length = readLength(entry);
  const first = flipped ? out + length - 1 : out, step = flipped ? -1 : 1, other = flipped ? 3 : 0;
  memory.fill(out, N, length);
  for (let piece = 0, holes = holeCount(entry); piece <= holes; piece++) {
    for (let at = pieceStart(entry, piece), end = pieceEnd(entry, piece); at < end; at++) {
      store<u8>(
        first + step * at,
        inline.always(letterOf(inline.always(baseAt(bases, at)) ^ other)),
      );
    }
  }
}

/** A hash of a read's letters, for which `work` has room. */
export function hashRead(entry: usize, work: usize): i32 {
  spellRead(entry, false, work);
  let hash = 1;
  for (let at = 0, length = readLength(entry); at < length; at++) {
    hash = (hash ^ load<u8>(work + at)) * 0x01000193;
  }
  return hash;
}
