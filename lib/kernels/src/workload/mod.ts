// Cuts segments out of a gene.

/**
 * Copies `length` bases from each of `count` places to `target`, `stride` bytes apart. It writes
 * whole vectors, and so up to 15 bytes past the last segment.
 */
export function cutSegments(
  gene: usize,
  places: usize,
  count: u32,
  length: u32,
  target: usize,
  stride: u32,
): void {
  for (let i: u32 = 0; i < count; i++, target += stride) {
    const source = gene + load<u32>(places + 4 * i);
    for (let at: u32 = 0; at < length; at += 16) v128.store(target + at, v128.load(source + at));
  }
}
