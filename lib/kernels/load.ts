// Loads the WebAssembly modules that build.ts makes.

import { PAGE_BYTES, withFixedMemory } from "./fixed_memory.ts";

interface Compiled {
  module: WebAssembly.Module;
  pages?: number;
  isProvided?: boolean;
}

const compiled = new Map<string, Compiled>();

/**
 * Compiles wasm/NAME.wasm, once for each thread. Workers that are sent the module share its
 * machine code, so what one of them makes hot is optimised for all. A module that is compiled for a
 * `memory` takes only one of that size, and is about 5% faster.
 */
export function compileKernels(name: string, memory?: WebAssembly.Memory): WebAssembly.Module {
  const pages = memory && memory.buffer.byteLength / PAGE_BYTES;
  const key = pages ? `${name} fixed` : name, plain = compiled.get(name), known = compiled.get(key);
  if (plain?.isProvided) return plain.module;
  if (known && known.pages === pages) return known.module;
  const binary = Deno.readFileSync(new URL(`./wasm/${name}.wasm`, import.meta.url));
  const module = new WebAssembly.Module(pages ? withFixedMemory(binary, pages) : binary);
  compiled.set(key, { module, pages });
  return module;
}

/** Supplies a module that is compiled already, for a program that may not read files. */
export function provideKernels(name: string, module: WebAssembly.Module): void {
  compiled.set(name, { module, isProvided: true });
}

/**
 * The exports of a module over a shared memory. A module's globals belong to the instance, and so
 * to one thread. An address comes back as a signed number: read it with `>>> 0`.
 */
export function instantiate<Exports>(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
): Exports {
  return new WebAssembly.Instance(module, { env: { memory } }).exports as Exports;
}
