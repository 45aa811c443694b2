// The frame of a BGZF block: a gzip member that states its own size (SAM specification, 4.1).

import { hasMagic } from "../byte_reader.ts";
import type { Inflater } from "./inflater.ts";

export const HEADER_BYTES = 18;
/** The text's CRC and its length. */
const TRAILER_BYTES = 8;
/** Of a block, and of its text. */
export const MAX_BLOCK_BYTES = 65536;

/** The size of the block that `bytes` start with, or 0 if they have not the usual header. */
export function blockBytes(bytes: Uint8Array): number {
  const isBlock = bytes.length >= HEADER_BYTES && hasMagic(bytes, "\x1f\x8b\x08\x04") &&
    hasMagic(bytes, "\x06\0BC\x02\0", 10);
  const size = isBlock ? 1 + bytes[16] + 256 * bytes[17] : 0;
  return size > HEADER_BYTES + TRAILER_BYTES ? size : 0;
}

/** The length of the text that the block before `end` claims to hold. */
export function textBytes(bytes: Uint8Array, end: number): number {
  return wordAt(bytes, end - 4);
}

/** Writes the text of a run of blocks and returns its length, if all of them are sound. Both lie in the heap. */
export function inflateRun(
  inflater: Inflater,
  run: Uint8Array,
  text: Uint8Array,
): number | undefined {
  let length = 0;
  while (run.length > 0) {
    const size = blockBytes(run), bytes = textBytes(run, size), end = size - TRAILER_BYTES;
    if (size === 0 || size > run.length || bytes > MAX_BLOCK_BYTES) return undefined;
    const isWhole = inflater.decodeWhole(
      run.subarray(HEADER_BYTES, end),
      text.subarray(length, length + bytes),
    );
    if (!isWhole || inflater.crc !== wordAt(run, end)) return undefined;
    length += bytes;
    run = run.subarray(size);
  }
  return length;
}

function wordAt(bytes: Uint8Array, at: number): number {
  return (bytes[at] | bytes[at + 1] << 8 | bytes[at + 2] << 16 | bytes[at + 3] << 24) >>> 0;
}
