// The shared hash set of step 1, with a linked list in each bucket.
//
// Its words are the heads of `capacity` buckets, and then one link for each segment: a segment is
// its own list node, so inserting allocates nothing. A link holds `segment + 1`, or 0 at the end.

import type { Transaction } from "./scheme.ts";
import { bucketOf, type SegmentText } from "./segment_text.ts";

export class SegmentSet {
  readonly #text: SegmentText;
  readonly #capacity: number;

  /** The words of a set for the segments from 0 to `capacity - 1`. */
  static words(capacity: number): number {
    return 2 * capacity;
  }

  constructor(text: SegmentText, capacity: number) {
    this.#text = text;
    this.#capacity = capacity;
  }

  /** The bucket to pass to `insert`. It needs no transaction, so a retry does not hash again. */
  bucket(segment: number): number {
    return bucketOf(this.#text.hash(segment), this.#capacity);
  }

  /** Adds the segment unless one with the same text is there. Returns whether it was added. */
  insert(transaction: Transaction, segment: number, bucket: number): boolean {
    const head = transaction.read(bucket);
    for (let link = head; link !== 0; link = transaction.read(this.#capacity + link - 1)) {
      if (this.#text.equal(link - 1, segment)) return false;
    }
    transaction.write(this.#capacity + segment, head);
    transaction.write(bucket, segment + 1);
    return true;
  }
}
