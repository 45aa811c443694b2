// Union-find over the numbers from 0, where each set carries a tally.

export class DisjointSets {
  /** A member's parent, or for the root of a set, minus one minus its tally. */
  readonly #parent: Int32Array;

  /** Each number starts in a set of its own, with the given tally. */
  constructor(size: number, tally: number) {
    this.#parent = new Int32Array(size).fill(-1 - tally);
  }

  find(member: number): number {
    const parents = this.#parent;
    for (let parent = parents[member]; parent >= 0; parent = parents[member]) {
      if (parents[parent] < 0) return parent;
      member = parents[member] = parents[parent];
    }
    return member;
  }

  /** Merges two sets and adds up their tallies. Returns false if they were one set. */
  merge(a: number, b: number): boolean {
    const root = this.find(a);
    const other = this.find(b);
    if (root === other) return false;
    const sum = this.#parent[root] + this.#parent[other] + 1;
    this.#parent[Math.min(root, other)] = sum;
    this.#parent[Math.max(root, other)] = Math.min(root, other);
    return true;
  }

  /** Adds to the tally of a member's set, which must stay at least 0. Returns the new tally. */
  add(member: number, amount: number): number {
    return -1 - (this.#parent[this.find(member)] -= amount);
  }
}
