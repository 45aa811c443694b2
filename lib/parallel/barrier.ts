// A reusable barrier that sleeps, so that more threads than cores cost little.

const ARRIVED = 0;
const GENERATION = 1;

/** The shared state of one barrier. Send it to every thread. */
export function createBarrier(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(8));
}

/** Returns once `threads` threads have called it, with `true` on the last one to arrive. */
export function awaitBarrier(barrier: Int32Array, threads: number): boolean {
  const generation = Atomics.load(barrier, GENERATION);
  if (Atomics.add(barrier, ARRIVED, 1) === threads - 1) {
    Atomics.store(barrier, ARRIVED, 0);
    Atomics.add(barrier, GENERATION, 1);
    Atomics.notify(barrier, GENERATION);
    return true;
  }
  while (Atomics.load(barrier, GENERATION) === generation) {
    Atomics.wait(barrier, GENERATION, generation);
  }
  return false;
}
