// The Mersenne Twister (Matsumoto and Nishimura, 1998), with the initialisation of 2002.

const WORDS = 624;
const LAG = 397;

/** A stream of 32-bit numbers. */
export class Mt19937 {
  readonly #state = new Int32Array(WORDS);
  readonly #outputs = new Uint32Array(WORDS);
  #at = WORDS;

  constructor(seed: number) {
    const state = this.#state;
    state[0] = seed;
    for (let i = 1; i < WORDS; i++) {
      state[i] = Math.imul(1812433253, state[i - 1] ^ (state[i - 1] >>> 30)) + i;
    }
  }

  /** The next number, from 0 to 2^32 - 1. */
  next(): number {
    if (this.#at === WORDS) this.#twist();
    return this.#outputs[this.#at++];
  }

  /** Fills an array with the next numbers, faster than `next` would. */
  fill(numbers: Uint32Array): void {
    for (let filled = 0; filled < numbers.length;) {
      if (this.#at === WORDS) this.#twist();
      const count = Math.min(WORDS - this.#at, numbers.length - filled);
      numbers.set(this.#outputs.subarray(this.#at, this.#at += count), filled);
      filled += count;
    }
  }

  #twist(): void {
    const state = this.#state;
    const outputs = this.#outputs;
    for (let i = 0; i < WORDS; i++) {
      const word = (state[i] & 0x80000000) | (state[i + 1 < WORDS ? i + 1 : 0] & 0x7fffffff);
      const lagged = state[i + LAG < WORDS ? i + LAG : i + LAG - WORDS];
      outputs[i] = temper(state[i] = lagged ^ (word >>> 1) ^ ((word << 31 >> 31) & 0x9908b0df));
    }
    this.#at = 0;
  }
}

function temper(word: number): number {
  word ^= word >>> 11;
  word ^= (word << 7) & 0x9d2c5680;
  word ^= (word << 15) & 0xefc60000;
  return word ^ (word >>> 18);
}
