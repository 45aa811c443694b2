// Hashes and compares the segments' text, which never changes and so needs no transaction.

/** Segments of one length, end to end in a SharedArrayBuffer, one byte a base. */
export interface Segments {
  readonly text: Uint8Array;
  readonly count: number;
  readonly length: number;
}

const GOLDEN_RATIO = 0x9e3779b1 | 0;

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

  /** A hash of the whole segment, taken four bases at a time. */
  hash(segment: number): number {
    const view = this.#view;
    let at = segment * this.length;
    const end = at + this.length;
    let hash = 0;
    for (; at + 4 <= end; at += 4) hash = mix(hash, view.getInt32(at, true));
    for (; at < end; at++) hash = mix(hash, view.getUint8(at));
    return hash;
  }

  /** Whether the last `overlap` bases of `left` are the first of `right`. */
  overlaps(left: number, right: number, overlap: number): boolean {
    const view = this.#view;
    const suffix = (left + 1) * this.length - overlap;
    const prefix = right * this.length;
    let at = 0;
    for (; at + 4 <= overlap; at += 4) {
      if (view.getInt32(suffix + at, true) !== view.getInt32(prefix + at, true)) return false;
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
