// The messages between a pool and its workers, and the types that keep both sides in step.

/** What a task knows about the thread that runs it. */
export interface Thread {
  /** From 0 to `count - 1`. */
  readonly index: number;
  readonly count: number;
  /** Sends a value to the `onReport` listener of the running task. The `moved` buffers in it are not copied. */
  report(value: unknown, moved?: ArrayBuffer[]): void;
}

/** The functions that a worker offers, by name. */
export type Tasks = Record<string, (input: never, thread: Thread) => unknown>;

/** A task by its name, and what to pass to it. */
export interface Call {
  task: string;
  input: unknown;
}

/** The `memory` of a task's input, if it has one. */
export function memoryOf(input: unknown): WebAssembly.Memory | undefined {
  const memory = (input as { memory?: unknown } | undefined)?.memory;
  return memory instanceof WebAssembly.Memory ? memory : undefined;
}

/**
 * V8 takes a memory that arrives for a new one, and collects all garbage to make room. So an input's
 * `memory` is left out where it is the last that was sent, and `hasSameMemory` says so.
 */
export type Request =
  | { kind: "start"; lock: string; index: number; count: number; opening?: Call }
  | { kind: "run"; hasSameMemory?: boolean } & Call;

export type Reply =
  | { kind: "done"; value: unknown }
  | { kind: "report"; value: unknown }
  | { kind: "failed"; message: string; exitCode?: number };

interface LockManager {
  request(name: string, options: { signal?: AbortSignal }, hold: () => unknown): Promise<unknown>;
}

/**
 * A worker that ends without an exception sends no event. So each holds a Web Lock for life, and
 * the pool, which waits for that lock, gets it exactly when the worker is gone. Deno 2.8 has no
 * such locks, and notices only exceptions.
 */
export function locks(): LockManager | undefined {
  return (navigator as unknown as { locks?: LockManager }).locks;
}
