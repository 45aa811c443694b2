import assert from "node:assert/strict";
import { Heap } from "../../lib/parallel/heap.ts";
import { PagesAhead } from "../../lib/reads/sharing/pages_ahead.ts";

/** The MiB that are touched above `used` of them, in a heap of `size`. */
function touched(used, size) {
  const heap = Heap.create(size * 2 ** 20), ahead = new PagesAhead(heap);
  heap.allocate(used * 2 ** 20);
  heap.words[heap.used / 4] = 7;
  let steps = 0;
  while (ahead.touchMore()) steps++;
  assert.equal(heap.words[heap.used / 4], 7);
  return steps / 4;
}

Deno.test("an idle thread touches 60% more than the reads take, and changes nothing there", () => {
  assert.equal(touched(20, 100), 12);
  assert.equal(touched(20, 25), 5);
});

Deno.test("it leaves a small run alone, and one that may be sampled", () => {
  assert.deepEqual([touched(15, 100), touched(129, 300)], [0, 0]);
});
