// gzip and zstd, through node:zlib.

import { Buffer } from "node:buffer";
import zlib from "node:zlib";
import { type ByteReader, hasMagic } from "../byte_reader.ts";
import { CHUNK_BYTES, type Chunks } from "../source.ts";
import { type ArchiveDamage, corrupt, cutShort } from "./damage.ts";

/** The synchronous core of a node:zlib stream. */
interface Engine {
  _handle: {
    writeSync(flush: number, ...inputThenOutput: (Uint8Array | number)[]): void;
    onerror(message: string, code: number): void;
  };
  /** The room that is left in the output, then the input that is left. */
  _writeState: Uint32Array;
  close(): void;
}

/**
 * Drives an engine into one reused buffer. That is a third faster than its stream, leaves no
 * garbage, and shows the input that the engine ignores.
 */
class Decoder implements Disposable {
  readonly #engine: Engine;
  readonly #output = new Uint8Array(CHUNK_BYTES);
  #damage?: ArchiveDamage;

  constructor(stream: unknown) {
    this.#engine = stream as Engine;
    this.#engine._handle.onerror = (message: string, code: number): void => {
      this.#damage = code === zlib.constants.Z_BUF_ERROR ? cutShort() : corrupt(message);
    };
  }

  /** Yields what `input` decodes to, and returns the part of it that lies past the data's end. */
  *decode(input: Uint8Array, flush = 0): Generator<Uint8Array, Uint8Array> {
    const output = this.#output;
    for (;;) {
      try {
        this.#engine._handle.writeSync(flush, input, 0, input.length, output, 0, output.length);
      } catch (error) {
        throw corrupt((error as Error).message);
      }
      if (this.#damage) throw this.#damage;
      const [room, left] = this.#engine._writeState;
      input = input.subarray(input.length - left);
      if (room < output.length) yield output.subarray(0, output.length - room);
      if (room > 0) return input;
    }
  }

  [Symbol.dispose](): void {
    this.#engine.close();
  }
}

/** The empty block that closes a BGZF file. Its other blocks open with the same 16 bytes. */
const BGZF_END = Buffer.from("1f8b08040000000000ff0600424302001b0003000000000000000000", "hex");

/** Reads every member. Zeros may pad the end, as tapes and some uploads leave them. */
export async function* gunzip(reader: ByteReader): Chunks {
  using decoder = new Decoder(zlib.createGunzip());
  // BGZF that is cut between two blocks is still whole gzip. Plain members may follow its end.
  let awaitsEnd = hasMagic(await reader.peek(16), BGZF_END.toString("latin1", 0, 16));
  let ended = false, recent = Buffer.alloc(0);
  for await (const chunk of reader.rest()) {
    if (awaitsEnd) {
      recent = Buffer.concat([recent.subarray(-BGZF_END.length), chunk]);
      awaitsEnd = !recent.includes(BGZF_END);
    }
    const padding: Uint8Array = ended ? chunk : yield* decoder.decode(chunk);
    if (padding.some((byte) => byte !== 0)) throw corrupt("a run of zeros interrupts them");
    ended ||= padding.length > 0;
  }
  if (!ended) yield* decoder.decode(new Uint8Array(0), zlib.constants.Z_FINISH);
  if (awaitsEnd) throw cutShort();
}

/** The engine takes a cut frame for a whole one, so this walks the frames (RFC 8878, 3.1). */
export async function* unzstd(reader: ByteReader): Chunks {
  // `zstd --long` makes windows of up to 2 GiB, which the engine refuses unless asked.
  const params = { [zlib.constants.ZSTD_d_windowLogMax]: 31 };
  using decoder = new Decoder(zlib.createZstdDecompress({ params }));

  async function header(bytes: number): Promise<DataView> {
    const ahead = await reader.peek(bytes);
    if (ahead.length < bytes) throw cutShort();
    return new DataView(ahead.buffer, ahead.byteOffset, bytes);
  }

  async function* feed(bytes: number): Chunks {
    for await (const chunk of reader.rest(bytes)) {
      bytes -= chunk.length;
      yield* decoder.decode(chunk);
    }
    if (bytes > 0) throw cutShort();
  }

  while ((await reader.peek(1)).length > 0) {
    const frame = await header(8);
    if (frame.getUint32(0, true) >>> 4 === 0x184d2a5) {
      yield* feed(8 + frame.getUint32(4, true)); // A skippable frame.
      continue;
    }
    if (!hasMagic(await reader.peek(4), "\x28\xb5\x2f\xfd")) throw corrupt("unknown frame");
    const flags = frame.getUint8(4);
    yield* feed(frameHeaderBytes(flags));
    for (let last = false; !last;) {
      // Bit 0 marks the last block, bits 1 and 2 hold its type, and the rest its size.
      const block = await header(3);
      const fields = block.getUint16(0, true) | block.getUint8(2) << 16;
      const isRun = (fields >> 1 & 3) === 1;
      last = (fields & 1) === 1;
      yield* feed(3 + (isRun ? 1 : fields >> 3));
    }
    if (flags & 4) yield* feed(4); // The checksum.
  }
}

function frameHeaderBytes(flags: number): number {
  const singleSegment = flags >> 5 & 1;
  const dictionary = [0, 1, 2, 4][flags & 3];
  const contentSize = [singleSegment, 2, 4, 8][flags >> 6];
  return 5 + (1 - singleSegment) + dictionary + contentSize;
}
