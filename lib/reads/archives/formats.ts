// Tells the compression formats apart by their first bytes, and loads a decoder on first use.

import { type ByteReader, hasMagic } from "../byte_reader.ts";
import type { Chunks } from "../source.ts";

type Decode = (reader: ByteReader) => Chunks;

export interface ArchiveFormat {
  name: string;
  magics: string[];
  load(): Promise<Decode>;
  loading?: Promise<Decode>;
}

/** No magic is longer. */
export const MAGIC_BYTES = 6;

const FORMATS: ArchiveFormat[] = [
  { name: "gzip", magics: ["\x1f\x8b"], load: async () => (await import("./zlib.ts")).gunzip },
  {
    name: "zstd",
    // pzstd opens a file with a skippable frame.
    magics: ["\x28\xb5\x2f\xfd", "\x50\x2a\x4d\x18"],
    load: async () => (await import("./zlib.ts")).unzstd,
  },
  { name: "bzip2", magics: ["BZh"], load: async () => (await import("./bzip2.ts")).bunzip2 },
  { name: "xz", magics: ["\xfd7zXZ\0"], load: async () => (await import("./xz.ts")).unxz },
];

export function archiveFormat(head: Uint8Array): ArchiveFormat | undefined {
  return FORMATS.find(({ magics }) => magics.some((magic) => hasMagic(head, magic)));
}

/**
 * Two mates on one thread wait for the same promise, and so start together. With an import each,
 * the first would be read to its end before the event loop turned to the second.
 */
export function loadDecoder(format: ArchiveFormat): Promise<Decode> {
  return format.loading ??= format.load();
}
