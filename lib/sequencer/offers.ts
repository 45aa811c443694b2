// The offer of each open end, and a queue that gives the ends out by overlap and by their starts.

/** Fewer ends than this are sorted by insertion, and more by radix. */
const FEW = 48;
const RADIX_BITS = 11;

export class Offers {
  /** Three words for each rank, as kernels/src/sequencer/search.ts writes them. */
  readonly #words: Uint32Array;
  /** A list of ends for each overlap, linked by rank plus one, so that 0 ends it. */
  #heads = new Uint32Array();
  readonly #links: Uint32Array;
  /** The ends that were taken out, sorted by their first start, and how many are given out. */
  #taken: Uint32Array;
  #spare: Uint32Array;
  #takenCount = 0;
  #given = 0;

  constructor(words: Uint32Array) {
    this.#words = words;
    this.#links = new Uint32Array(words.length / 3);
    this.#taken = new Uint32Array(words.length / 3);
    this.#spare = new Uint32Array(words.length / 3);
  }

  get address(): number {
    return this.#words.byteOffset;
  }

  /** The first rank that begins with the end's overlap. */
  startsFrom(end: number): number {
    return this.#words[3 * end + 1];
  }

  /** The rank after the last that begins with the end's overlap. */
  startsTo(end: number): number {
    return this.#words[3 * end + 2];
  }

  /** Makes room for the offers that these ends have now, and any shorter. Gives the longest. */
  openQueue(ends: Uint32Array): number {
    let longest = 0;
    for (let i = 0; i < ends.length; i++) longest = Math.max(longest, this.#words[3 * ends[i]]);
    this.#heads = new Uint32Array(longest + 1);
    return longest;
  }

  queue(end: number): void {
    const overlap = this.#words[3 * end];
    this.#links[end] = this.#heads[overlap];
    this.#heads[overlap] = end + 1;
  }

  /** Takes out the ends whose offer has this length, for `nextGroup`. */
  takeOut(overlap: number): void {
    let count = 0;
    for (let link = this.#heads[overlap]; link !== 0; link = this.#links[link - 1]) {
      this.#taken[count++] = link - 1;
    }
    this.#takenCount = count;
    this.#given = 0;
    if (count < FEW) return sortFew(this.#taken, count, (end) => this.startsFrom(end));
    for (let shift = 0; 2 ** shift < this.#links.length; shift += RADIX_BITS) this.#sortBy(shift);
  }

  /** Writes the next ends that have the same overlap, in order of rank. Gives their number, or 0. */
  nextGroup(group: Uint32Array): number {
    const taken = this.#taken;
    let count = 0;
    while (this.#given < this.#takenCount) {
      const end = taken[this.#given];
      if (count > 0 && this.startsFrom(end) !== this.startsFrom(group[0])) break;
      group[count++] = end;
      this.#given++;
    }
    if (count >= FEW) group.subarray(0, count).sort();
    else if (count > 1) sortFew(group, count, (end) => end);
    return count;
  }

  /** One stable pass of the radix sort. */
  #sortBy(shift: number): void {
    const source = this.#taken;
    const target = this.#spare;
    const mask = (1 << RADIX_BITS) - 1;
    const cursors = new Uint32Array(mask + 2);
    for (let i = 0; i < this.#takenCount; i++) {
      cursors[((this.startsFrom(source[i]) >>> shift) & mask) + 1]++;
    }
    for (let digit = 1; digit <= mask; digit++) cursors[digit] += cursors[digit - 1];
    for (let i = 0; i < this.#takenCount; i++) {
      target[cursors[(this.startsFrom(source[i]) >>> shift) & mask]++] = source[i];
    }
    this.#taken = target;
    this.#spare = source;
  }
}

function sortFew(items: Uint32Array, count: number, key: (item: number) => number): void {
  for (let i = 1; i < count; i++) {
    const item = items[i];
    let at = i;
    for (; at > 0 && key(items[at - 1]) > key(item); at--) items[at] = items[at - 1];
    items[at] = item;
  }
}
