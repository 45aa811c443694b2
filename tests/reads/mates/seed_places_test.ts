// The table of seeds, against a Map.

import assert from "node:assert/strict";
import * as fc from "fast-check";
import { SeedPlaces } from "../../../lib/reads/mates/seed_places.ts";

Deno.test("a seed's second meeting alone gives its first place, as the table grows", async () => {
  const seeds = fc.array(fc.oneof(fc.nat(100), fc.nat(2 ** 30)), { maxLength: 500, size: "max" });
  const property = fc.property(seeds, fc.nat(100), (seeds, expected) => {
    using table = new SeedPlaces(expected);
    const places = new Map();
    seeds.forEach((seed, place) => {
      assert.equal(table.meet(seed, place), places.get(seed) ?? -1);
      places.set(seed, places.has(seed) ? -1 : place);
    });
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
});
