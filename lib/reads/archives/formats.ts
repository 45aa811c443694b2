// Tells the compression formats apart by their first bytes, and loads a decoder on first use.

import { type ByteReader, hasMagic } from "../byte_reader.ts";
import type { BlockReader } from "../sharing/block_ring.ts";
import type { Chunks } from "../source.ts";
import { gunzip } from "./gzip.ts";

/** `note` takes what is odd about an archive, but no fault. */
type Decode = (reader: ByteReader, note: (remark: string) => void, blocks?: BlockReader) => Chunks;

export interface ArchiveFormat {
  name: string;
  magics: string[];
  load(): Promise<Decode>;
  loading?: Promise<Decode>;
}

/** No magic is longer. */
export const MAGIC_BYTES = 6;

/** A zstd file may open with any of the sixteen, as those of pzstd do. */
const SKIPPABLE_FRAMES = Array.from(
  { length: 16 },
  (_, kind) => `${String.fromCharCode(0x50 + kind)}\x2a\x4d\x18`,
);

const FORMATS: ArchiveFormat[] = [
  { name: "gzip", magics: ["\x1f\x8b"], load: () => Promise.resolve(gunzip) },
  {
    name: "zstd",
    magics: ["\x28\xb5\x2f\xfd", ...SKIPPABLE_FRAMES],
    load: async () => (await import("./zstd.ts")).unzstd,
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
