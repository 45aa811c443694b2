// Drives node:zlib's zstd decoder directly, through parts of it that are not public.

import { CHUNK_BYTES } from "../source.ts";
import { type ArchiveDamage, corrupt } from "./damage.ts";

/**
 * The synchronous core of a node:zlib stream. It belongs to Deno, which package.json pins exactly,
 * and tests/reads/private_parts_test.ts fails if an upgrade changes it.
 */
interface ZlibStream {
  _handle: {
    writeSync(flush: number, ...inputThenOutput: (Uint8Array | number)[]): void;
    onerror(message: string): void;
  };
  /** The room that is left in the output, then the input that is left. */
  _writeState: Uint32Array;
  close(): void;
}

/**
 * Decodes into one reused buffer. That is a third faster than the public stream, leaves no garbage,
 * and shows where the compressed data end.
 */
export class Engine implements Disposable {
  readonly #stream: ZlibStream;
  readonly #output = new Uint8Array(CHUNK_BYTES);
  #damage?: ArchiveDamage;

  constructor(stream: unknown) {
    this.#stream = stream as ZlibStream;
    this.#stream._handle.onerror = (message: string): void => {
      this.#damage = corrupt(message);
    };
  }

  /** Yields what `input` decodes to, and returns how many of its bytes lie past the data's end. */
  *decode(input: Uint8Array): Generator<Uint8Array, number> {
    const output = this.#output;
    for (;;) {
      const [room, left] = this.#decodeInto(input, output);
      input = input.subarray(input.length - left);
      if (room < output.length) yield output.subarray(0, output.length - room);
      if (room > 0) return left;
    }
  }

  /** Decodes as much as fits. Returns the room that is left, then the input that is left. */
  #decodeInto(input: Uint8Array, output: Uint8Array): Uint32Array {
    try {
      this.#stream._handle.writeSync(0, input, 0, input.length, output, 0, output.length);
    } catch (error) {
      throw corrupt((error as Error).message);
    }
    if (this.#damage) throw this.#damage;
    return this.#stream._writeState;
  }

  [Symbol.dispose](): void {
    this.#stream.close();
  }
}
