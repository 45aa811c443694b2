// Where each seed was first seen: a flat hash table, which fills faster than a Map.

/** A slot is a seed and its place plus one, or one of these. */
const [EMPTY, SPENT] = [0, -1];

const MAX_LOAD = 0.75;
/** A survey often ends early, so it starts with no more slots than this. They take 2 MiB. */
const MAX_FIRST_BITS = 18;

/** A fresh page that is read before it is written has to be mapped twice. */
function emptySlots(bits: number): Int32Array<ArrayBuffer> {
  return new Int32Array(2 << bits).fill(EMPTY);
}

export class SeedPlaces implements Disposable {
  #bits: number;
  #slots: Int32Array<ArrayBuffer>;
  #seeds = 0;

  constructor(expectedSeeds: number) {
    this.#bits = Math.min(MAX_FIRST_BITS, 32 - Math.clz32(expectedSeeds / MAX_LOAD | 15));
    this.#slots = emptySlots(this.#bits);
  }

  /** The place at which a seed was first met, if this is its second meeting, and else -1. */
  meet(seed: number, place: number): number {
    const slots = this.#slots, at = this.#find(seed), held = slots[at + 1];
    slots[at] = seed;
    slots[at + 1] = held === EMPTY ? place + 1 : SPENT;
    if (held === EMPTY && ++this.#seeds > MAX_LOAD * slots.length / 2) this.#grow();
    return held > 0 ? held - 1 : -1;
  }

  [Symbol.dispose](): void {
    this.#slots.buffer.transfer(0);
  }

  #find(seed: number): number {
    const slots = this.#slots;
    let at = Math.imul(seed, 0x2c1b3c6d) >>> 32 - this.#bits << 1;
    while (slots[at + 1] !== EMPTY && slots[at] !== seed) at = at + 2 & slots.length - 1;
    return at;
  }

  #grow(): void {
    const old = this.#slots;
    this.#bits++;
    const slots = this.#slots = emptySlots(this.#bits);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === EMPTY) continue;
      const at = this.#find(old[from]);
      slots[at] = old[from];
      slots[at + 1] = old[from + 1];
    }
    old.buffer.transfer(0);
  }
}
