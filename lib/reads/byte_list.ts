// A list of bytes that grows, and is reused from record to record.

export class ByteList {
  /** The list is the first `length` of these. */
  bytes: Uint8Array = new Uint8Array(1024);
  length = 0;

  /** Makes room for `count` more bytes. */
  reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const old = this.view();
    this.bytes = new Uint8Array(Math.max(this.length + count, 2 * this.bytes.length));
    this.bytes.set(old);
  }

  append(source: Uint8Array, from: number, to: number): void {
    this.reserve(to - from);
    this.bytes.set(source.subarray(from, to), this.length);
    this.length += to - from;
  }

  /** Valid until the list next changes. */
  view(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }
}
