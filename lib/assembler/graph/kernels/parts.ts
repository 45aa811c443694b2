// Sums values over the connected parts of the desk's graph.

import { linkOf, NO_EDGE, setWord, unitigs, wordAt } from "./arrays";

function rootOf(parents: usize, unitig: i32): i32 {
  while (wordAt(parents, unitig) != unitig) {
    const above = wordAt(parents, wordAt(parents, unitig));
    setWord(parents, unitig, above);
    unitig = above;
  }
  return unitig;
}

/** Replaces each unitig's double by the sum over its part. `parents` is a word of scratch for each. */
export function sumOverParts(values: usize, parents: usize): void {
  for (let unitig = 0; unitig < unitigs; unitig++) {
    setWord(parents, unitig, unitig);
    for (let cell = 0; cell < 8; cell++) {
      const next = inline.always(linkOf(2 * unitig + (cell >> 2), cell & 3));
      if (next == NO_EDGE || next >> 1 >= unitig) continue;
      const own = rootOf(parents, unitig), other = rootOf(parents, next >> 1);
      setWord(parents, max(own, other), min(own, other));
    }
  }
  for (let unitig = 0; unitig < unitigs; unitig++) {
    const sum = values + 8 * rootOf(parents, unitig), value = values + 8 * unitig;
    if (sum != value) store<f64>(sum, load<f64>(sum) + load<f64>(value));
  }
  for (let unitig = 0; unitig < unitigs; unitig++) {
    store<f64>(values + 8 * unitig, load<f64>(values + 8 * rootOf(parents, unitig)));
  }
}
