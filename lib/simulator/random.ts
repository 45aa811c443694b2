// A small seeded source of random numbers, with the same values on every platform.

export class Random {
  #state: number;

  constructor(seed: number) {
    // Scrambled, so that neighbouring seeds do not give one sequence shifted.
    this.#state = scramble(seed | 0);
  }

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    this.#state = this.#state + 0x9e3779b9 | 0;
    return (scramble(this.#state) >>> 0) / 2 ** 32;
  }

  /** A whole number from 0 to `limit - 1`. */
  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }

  /** Close to normal: a sum of twelve fractions, which needs no logarithm to round differently. */
  normal(mean: number, deviation: number): number {
    let sum = -6;
    for (let term = 0; term < 12; term++) sum += this.fraction();
    return mean + deviation * sum;
  }

  /** Puts `items` in a random order. */
  shuffle<Item>(items: Item[]): Item[] {
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      [items[last], items[other]] = [items[other], items[last]];
    }
    return items;
  }
}

/** MurmurHash3's finaliser. */
function scramble(word: number): number {
  word = Math.imul(word ^ word >>> 16, 0x85ebca6b);
  word = Math.imul(word ^ word >>> 13, 0xc2b2ae35);
  return word ^ word >>> 16;
}
