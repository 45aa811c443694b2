// xz, through the WebAssembly build of XZ Embedded in xz-decompress.

import library from "xz-decompress";
import type { ByteReader } from "../byte_reader.ts";
import type { Chunks } from "../source.ts";
import { ArchiveDamage, corrupt, cutShort } from "./damage.ts";

interface Xz {
  memory: WebAssembly.Memory;
  create_context(): number;
  destroy_context(context: number): void;
  supply_input(context: number, bytes: number): void;
  get_next_output(context: number): number;
}

/** The package's stream stops after one xz stream, and lets a thread read one file at a time. */
const loader = library.XzReadableStream as unknown as {
  _getModuleInstance(): Promise<void>;
  _moduleInstance: { exports: Xz };
};
await loader._getModuleInstance();
const xz = loader._moduleInstance.exports;

/** The words of a context. */
const [BUFFER_BYTES, INPUT, INPUT_USED, _INPUT_BYTES, OUTPUT, OUTPUT_USED] = [0, 1, 2, 3, 4, 5];

/** The values of `enum xz_ret`. */
const [OK, STREAM_END, UNSUPPORTED_CHECK, NO_MEMORY, MEMORY_LIMIT] = [0, 1, 2, 3, 4];
const UNSUPPORTED_OPTIONS = 6;

/** Reads every stream. Zeros may lie between and after them. */
export async function* unxz(reader: ByteReader): Chunks {
  for (let ahead; (ahead = await reader.peek(1)).length > 0;) {
    const start = ahead.findIndex((byte) => byte !== 0);
    reader.skip(start < 0 ? ahead.length : start);
    if (start >= 0) yield* decodeStream(reader);
  }
}

async function* decodeStream(reader: ByteReader): Chunks {
  const context = xz.create_context();
  // Another file's decoder may grow the memory at any pause, which empties all views of it.
  const words = (): Uint32Array => new Uint32Array(xz.memory.buffer, context, 6);
  try {
    for (let status = OK; status !== STREAM_END;) {
      const input = (await reader.peek(1)).subarray(0, words()[BUFFER_BYTES]);
      new Uint8Array(xz.memory.buffer).set(input, words()[INPUT]);
      xz.supply_input(context, input.length);
      words()[OUTPUT_USED] = 0;
      status = xz.get_next_output(context);
      const { [INPUT_USED]: used, [OUTPUT]: output, [OUTPUT_USED]: bytes } = words();
      if (status === OK && input.length === 0 && bytes === 0) throw cutShort();
      if (status > STREAM_END) throw damage(status);
      reader.skip(used);
      yield new Uint8Array(xz.memory.buffer, output, bytes).slice();
    }
  } finally {
    xz.destroy_context(context);
  }
}

function damage(status: number): ArchiveDamage {
  return [UNSUPPORTED_CHECK, NO_MEMORY, MEMORY_LIMIT, UNSUPPORTED_OPTIONS].includes(status)
    ? new ArchiveDamage("use an option that needs `xz -dc` to unpack them, or are corrupt")
    : corrupt("a block fails its checks");
}
