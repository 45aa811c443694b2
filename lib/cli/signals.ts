// Tidies up when the process is asked to stop.

import { printLog } from "./terminal.ts";

const SIGNALS = Deno.build.os === "windows" ? { SIGINT: 2 } : { SIGINT: 2, SIGTERM: 15 };

/**
 * Until it is disposed, Ctrl-C and SIGTERM run `tidy` and then end the process by the same signal:
 * only that makes a shell leave the loop that it runs the command in.
 */
export function onInterrupt(tidy: () => void): Disposable {
  const listeners = new DisposableStack();
  for (const [signal, number] of Object.entries(SIGNALS) as [Deno.Signal, number][]) {
    const stop = (): void => {
      try {
        tidy();
        printLog(`genome: Stopped by ${signal}`);
        listeners.dispose();
        if (Deno.build.os !== "windows") Deno.kill(Deno.pid, signal);
        // Another thread may be the one that takes the signal, so give it a moment.
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
      } finally {
        Deno.exit(128 + number);
      }
    };
    Deno.addSignalListener(signal, stop);
    listeners.defer(() => Deno.removeSignalListener(signal, stop));
  }
  return listeners;
}
