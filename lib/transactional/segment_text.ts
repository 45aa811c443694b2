// Hashes and compares the segments' text, which never changes and so needs no transaction.

/** Segments of one length, end to end in a SharedArrayBuffer, one byte a base. */
export interface Segments {
  readonly text: Uint8Array;
  readonly count: number;
  readonly length: number;
}

// Odd multipliers whose bits are well spread.
const GOLDEN_RATIO = 0x9e3779b1 | 0;
const SECOND_WORD = 0x85ebca6b | 0;

/** Maps a hash to one of `buckets`. It mixes first: sdbm leaves short strings' high bits empty. */
export function bucketOf(hash: number, buckets: number): number {
  return ((Math.imul(hash, GOLDEN_RATIO) >>> 0) * (buckets / 2 ** 32)) | 0;
}

/** Offsets into the text can pass 2^32, so they take no bitwise operators. */
export class SegmentText {
  /** The bases in a segment. */
  readonly length: number;
  readonly #bytes: Uint8Array;
  readonly #view: DataView;

  constructor({ text, length }: Segments) {
    this.length = length;
    this.#bytes = text;
    this.#view = new DataView(text.buffer, text.byteOffset, text.byteLength);
  }

  base(segment: number, position: number): number {
    return this.#bytes[segment * this.length + position];
  }

  /** A hash of the whole segment, taken eight bases at a time. */
  hash(segment: number): number {
    const view = this.#view;
    let at = segment * this.length;
    const end = at + this.length;
    let hash = 0;
    for (; at + 8 <= end; at += 8) {
      const second = Math.imul(view.getInt32(at + 4, true), SECOND_WORD);
      hash = mix(hash, view.getInt32(at, true) ^ (second << 13 | second >>> 19));
    }
    for (; at < end; at++) hash = mix(hash, view.getUint8(at));
    return hash;
  }

  /** Whether the last `overlap` bases of `left` are the first of `right`. */
  overlaps(left: number, right: number, overlap: number): boolean {
    const view = this.#view;
    const suffix = (left + 1) * this.length - overlap;
    const prefix = right * this.length;
    let at = 0;
    for (; at + 8 <= overlap; at += 8) {
      // Once optimised, V8 compares these in registers and makes no BigInt.
      if (view.getBigInt64(suffix + at, true) !== view.getBigInt64(prefix + at, true)) return false;
    }
    for (; at < overlap; at++) {
      if (view.getUint8(suffix + at) !== view.getUint8(prefix + at)) return false;
    }
    return true;
  }

  equal(left: number, right: number): boolean {
    return this.overlaps(left, right, this.length);
  }
}

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, GOLDEN_RATIO);
  return product ^ (product >>> 15);
}
