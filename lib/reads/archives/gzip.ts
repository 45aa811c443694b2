// gzip and BGZF, a member at a time (RFC 1952). node:zlib inflates each member's body.

import zlib from "node:zlib";
import type { ByteReader } from "../byte_reader.ts";
import type { BlockReader, InflateRun } from "../sharing/block_ring.ts";
import type { Chunks } from "../source.ts";
import {
  blockBytes,
  HEADER_BYTES,
  MAX_BLOCK_BYTES,
  textBytes,
  textCrc,
  TRAILER_BYTES,
} from "./bgzf.ts";
import { ArchiveDamage, corrupt, cutShort } from "./damage.ts";
import { Engine } from "./engine.ts";
import { hasNextStream, peekFields } from "./framing.ts";

const [HAS_HEADER_CRC, HAS_EXTRA, HAS_NAME, HAS_COMMENT, RESERVED] = [2, 4, 8, 16, 0xe0];

/** The magic number and the one method, deflate. */
const SIGNATURE = [0x1f, 0x8b, 8];

/** "BC" and the size 2: the extra field that marks a member as a block of BGZF. */
const BGZF_FIELD = 0x42430200;

/**
 * Reads every member. zlib's own gunzip cannot tell a line end after the last from a cut one.
 * `blocks` takes the sound BGZF blocks, and leaves all else, and so every fault, to `readMember`.
 */
export async function* gunzip(
  reader: ByteReader,
  note: (remark: string) => void,
  blocks?: BlockReader,
): Chunks {
  using engine = new Engine(zlib.createInflateRaw(), blocks?.textRoom());
  using inflater = new RunInflater();
  let awaitsClosingBlock: boolean;
  do {
    const lastBytes = blocks && (yield* blocks.read(reader, inflater.inflate));
    awaitsClosingBlock = (lastBytes ?? (yield* readMember(reader, engine))) > 0;
  } while (await hasNextStream(reader));
  if (awaitsClosingBlock) {
    note("the BGZF data have no closing block, as bcl2fastq writes them, and are taken as whole");
  }
}

/** Returns the length of the member's text if it is a block of BGZF, and else 0. */
async function* readMember(reader: ByteReader, engine: Engine): AsyncGenerator<Uint8Array, number> {
  const { isBgzf } = await readHeader(reader);
  let [crc, bytes] = [0, 0];
  for (let left = 0; left === 0;) {
    const input = await reader.peek(1);
    if (input.length === 0) throw cutShort();
    const output = engine.decode(input);
    let step = output.next();
    for (; !step.done; step = output.next()) {
      crc = zlib.crc32(step.value, crc);
      bytes += step.value.length;
      yield step.value;
    }
    left = step.value;
    reader.skip(input.length - left);
  }
  const trailer = await peekFields(reader, 8);
  if (trailer.getUint32(0, true) !== crc) throw corrupt("incorrect data check");
  if (trailer.getUint32(4, true) !== bytes >>> 0) throw corrupt("incorrect length check");
  reader.skip(8);
  engine.reset();
  return isBgzf ? bytes : 0;
}

/** Inflates runs of whole BGZF blocks, on any thread. */
export class RunInflater implements Disposable {
  #engine?: Engine;

  readonly inflate: InflateRun = (run, text) => {
    let bytes: number | undefined;
    try {
      bytes = inflateRun(this.#engine ??= new Engine(zlib.createInflateRaw()), run, text);
    } catch (error) {
      if (!(error instanceof ArchiveDamage)) throw error;
    }
    if (bytes === undefined) this[Symbol.dispose]();
    return bytes;
  };

  [Symbol.dispose](): void {
    this.#engine?.[Symbol.dispose]();
    this.#engine = undefined;
  }
}

function inflateRun(engine: Engine, run: Uint8Array, text: Uint8Array): number | undefined {
  let length = 0;
  while (run.length > 0) {
    const size = blockBytes(run), bytes = textBytes(run, size);
    if (size === 0 || size > run.length || bytes > MAX_BLOCK_BYTES) return undefined;
    // With room to spare, input is left over only where the compressed data have ended.
    const output = text.subarray(length, length + bytes + 1);
    const [room, left] = engine.decodeInto(run.subarray(HEADER_BYTES, size), output);
    if (room !== 1 || left !== TRAILER_BYTES) return undefined;
    if (zlib.crc32(output.subarray(0, bytes)) !== textCrc(run, size)) return undefined;
    engine.reset();
    length += bytes;
    run = run.subarray(size);
  }
  return length;
}

async function readHeader(reader: ByteReader): Promise<{ isBgzf: boolean }> {
  const start = (await reader.peek(SIGNATURE.length)).subarray(0, SIGNATURE.length);
  if (start.some((byte, at) => byte !== SIGNATURE[at])) throw corrupt("incorrect header check");
  const flags = (await peekFields(reader, 10)).getUint8(3);
  if (flags & RESERVED) throw corrupt("unknown header flags set");
  reader.skip(10);
  let isBgzf = false;
  if (flags & HAS_EXTRA) {
    const bytes = 2 + (await peekFields(reader, 2)).getUint16(0, true);
    const extra = await peekFields(reader, bytes);
    isBgzf = bytes >= 8 && extra.getUint32(2) === BGZF_FIELD;
    reader.skip(bytes);
  }
  if (flags & HAS_NAME) await skipString(reader);
  if (flags & HAS_COMMENT) await skipString(reader);
  if (flags & HAS_HEADER_CRC) reader.skip((await peekFields(reader, 2)).byteLength);
  return { isBgzf };
}

async function skipString(reader: ByteReader): Promise<void> {
  for (let end = -1; end < 0;) {
    const ahead = await reader.peek(1);
    if (ahead.length === 0) throw cutShort();
    end = ahead.indexOf(0);
    reader.skip(end < 0 ? ahead.length : end + 1);
  }
}
