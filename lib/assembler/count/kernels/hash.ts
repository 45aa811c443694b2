// What the hash tables of counting share.

/** Its high bits are the good ones. */
export function hashBases(bases: u64): u64 {
  return (bases ^ (bases >> 29)) * 0x9e3779b97f4a7c15;
}

export function bitsFor(slots: u32): i32 {
  return 32 - clz(max(slots, 256) - 1);
}
