// The CRC-32 of gzip, without the carry-less multiplication that WebAssembly lacks.
//
// Its polynomial divides x^300 + x^155 + x^117 + x^89 + 1, and so that with x^128 for x (Russell,
// "Chorba", 2024). Taking a word of 16 bytes away and adding it to four later ones thus leaves the
// CRC as it is. That clears all but the last 300 words, which go through tables.

const SPAN = 16 * 300;
const STRIP = 16 * 1024;
const TABLES = 8 * 1024;

let tables: usize = 0;

/** `work` has `CRC_BYTES`. */
export function useCrc(work: usize): void {
  tables = work;
  for (let byte: u32 = 0; byte < 256; byte++) {
    let crc = byte;
    for (let table = 0; table < TABLES; table += 1024) {
      for (let bit = 0; bit < 8; bit++) crc = crc >> 1 ^ 0xedb88320 & -(crc & 1);
      store<u32>(work + table + 4 * byte, crc);
    }
  }
}

function byTables(crc: u32, at: usize, end: usize): u32 {
  const table = tables;
  for (; at + 8 <= end; at += 8) {
    const low = crc ^ load<u32>(at), high = load<u32>(at, 4);
    crc = load<u32>(table + 4 * (high >> 24)) ^ load<u32>(table + 4 * (high >> 16 & 255), 1024) ^
      load<u32>(table + 4 * (high >> 8 & 255), 2048) ^ load<u32>(table + 4 * (high & 255), 3072) ^
      load<u32>(table + 4 * (low >> 24), 4096) ^ load<u32>(table + 4 * (low >> 16 & 255), 5120) ^
      load<u32>(table + 4 * (low >> 8 & 255), 6144) ^ load<u32>(table + 4 * (low & 255), 7168);
  }
  for (; at < end; at++) crc = crc >> 8 ^ load<u32>(table + 4 * ((crc ^ load<u8>(at)) & 255));
  return crc;
}

/** The word at `text`, plus the cleared ones that reach it. The last 300 of those lie from `past` on. */
function gathered(text: usize, past: usize): v128 {
  const far = v128.xor(v128.load(past), v128.load(past, 16 * 89));
  const near = v128.xor(v128.load(past, 16 * 117), v128.load(past, 16 * 155));
  return v128.xor(v128.xor(v128.load(text), far), near);
}

/** The CRC of a text that had the CRC `crc`, and goes on with `bytes` more. */
export function crc32(crc: u32, text: usize, bytes: i32): u32 {
  const end = text + bytes, past = tables + TABLES;
  if (bytes < 2 * SPAN) return ~byTables(~crc, text, end);
  memory.fill(past, 0, SPAN);
  // The first of these words reaches the text's first, and no other.
  store<u32>(past, ~crc);
  for (let left = bytes - SPAN & ~15; left > 0; left -= STRIP) {
    const strip = min(left, STRIP);
    for (let at = past, stop = past + strip; at < stop; at += 16, text += 16) {
      v128.store(at, inline.always(gathered(text, at)), SPAN);
    }
    memory.copy(past, past + strip, SPAN);
  }
  memory.fill(past + SPAN, 0, SPAN);
  for (let at = past; at < past + SPAN; at += 16, text += 16) {
    v128.store(at, inline.always(gathered(text, at)));
  }
  return ~byTables(byTables(0, past, past + SPAN), text, end);
}
