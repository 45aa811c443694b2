// A scheme to plug in: transactional mutex locks, which allow many readers or one writer.
//
//   deno task genome --engine examples/tml_scheme.ts -t2
//
// The one control word counts up: it is odd while a transaction writes.

import type { Scheme, SchemeContext, Synchronizer, Transaction } from "../lib/mod.ts";

const CONFLICT = Symbol("conflict");

class MutexTransactions implements Synchronizer, Transaction {
  readonly #words: Int32Array;
  readonly #clock: Int32Array;
  #seen = 0;

  constructor({ words, control }: SchemeContext) {
    this.#words = words;
    this.#clock = control;
  }

  atomic<Result>(block: (transaction: Transaction) => Result): Result {
    for (;;) {
      while ((this.#seen = Atomics.load(this.#clock, 0)) & 1) {
        Atomics.wait(this.#clock, 0, this.#seen);
      }
      try {
        return block(this);
      } catch (thrown) {
        if (thrown !== CONFLICT) throw thrown;
      } finally {
        if (this.#seen & 1) {
          Atomics.add(this.#clock, 0, 1);
          Atomics.notify(this.#clock, 0);
        }
      }
    }
  }

  read(address: number): number {
    const value = Atomics.load(this.#words, address);
    if (Atomics.load(this.#clock, 0) !== this.#seen) throw CONFLICT;
    return value;
  }

  /** The first write takes the lock. From then on the attempt cannot abort, so it needs no log. */
  write(address: number, value: number): void {
    const seen = this.#seen;
    if ((seen & 1) === 0) {
      if (Atomics.compareExchange(this.#clock, 0, seen, seen + 1) !== seen) throw CONFLICT;
      this.#seen = seen + 1;
    }
    Atomics.store(this.#words, address, value);
  }
}

const scheme: Scheme = {
  controlWords: () => 1,
  attach: (context) => new MutexTransactions(context),
};
export default scheme;
