// Tells a module that its memory cannot grow.
//
// Deno checks the bounds of every load and store. Where a shared memory may grow, each check fetches
// its size anew. Where its least size is also its greatest, one comparison is enough.

export const PAGE_BYTES = 65536;

const HEADER_BYTES = 8;
const IMPORT_SECTION = 2;

/** One import, the memory `env.memory`, which is shared and has both limits. */
const MEMORY_IMPORT = [1, ...new TextEncoder().encode("\x03env\x06memory"), 2, 3];

/** `binary` must import its memory, and nothing else. */
export function withFixedMemory(binary: Uint8Array, pages: number): Uint8Array<ArrayBuffer> {
  let start = HEADER_BYTES;
  while (binary[start] !== IMPORT_SECTION) start = sectionEnd(binary, start);
  const limit = [pages & 127 | 128, pages >> 7 & 127 | 128, pages >> 14];
  const imports = [...MEMORY_IMPORT, ...limit, ...limit];
  const head = [...binary.subarray(0, start), IMPORT_SECTION, imports.length, ...imports];
  const rest = binary.subarray(sectionEnd(binary, start));
  const fixed = new Uint8Array(head.length + rest.length);
  fixed.set(head);
  fixed.set(rest, head.length);
  return fixed;
}

/** A section has a byte for its kind, then its size at seven bits a byte. */
function sectionEnd(binary: Uint8Array, start: number): number {
  let at = start + 1, size = 0;
  for (let shift = 0; shift === 0 || binary[at - 1] > 127; shift += 7) {
    size |= (binary[at++] & 127) << shift;
  }
  return at + size;
}
