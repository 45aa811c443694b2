// Step 3: absorbs contained segments, and joins ends to starts from the longest overlap down.
//
// Each open end has an offer: its longest overlap not yet tried, and the starts that begin with it.
// Workers search for the offers. The calling thread accepts them in order, and sends the ends that
// came away empty to search on. So the work follows the overlaps that exist, not all possible ones.

import { createQueue } from "../parallel/queue.ts";
import { Chains, NONE } from "./chains.ts";
import { Offers } from "./offers.ts";
import type { SortedIndex } from "./sorted_index.ts";
import type { Team } from "./team.ts";

/** The chains, and the rank of each one's first segment, in alphabetical order. */
export interface Matching {
  chains: Chains;
  firsts: Uint32Array;
  /** The segments in the chains: those of the index that lie inside no other. */
  segments: number;
}

/** A round trip to the workers costs as much as searching about this many bases. */
const PARALLEL_BASES = 1 << 16;

export async function match(team: Team, index: SortedIndex, minOverlap: number): Promise<Matching> {
  const matcher = new Matcher(team, index);
  const longest = await matcher.makeFirstOffers();
  for (let overlap = longest; overlap >= minOverlap; overlap--) {
    const refused = matcher.acceptOffers(overlap);
    if (refused === 0 || overlap === minOverlap) continue;
    if (refused > 1 && refused * overlap >= PARALLEL_BASES) await matcher.search(refused, false);
    else matcher.searchHere(refused);
    matcher.queueEnds(refused);
  }
  return matcher.finish();
}

class Matcher {
  readonly #team: Team;
  readonly #index: SortedIndex;
  readonly #chains: Chains;
  readonly #offers: Offers;
  /** The ends to search from, in the heap. */
  readonly #searching: Uint32Array;
  /** By rank: not 0 once the segment's start is joined, or the segment is found inside another. */
  readonly #closed: Uint32Array;
  /** The ends and the starts that meet in one overlap. */
  readonly #ends: Uint32Array;
  readonly #starts: Uint32Array;
  #uncontained = new Uint32Array();

  constructor(team: Team, index: SortedIndex) {
    const { heap } = team;
    this.#team = team;
    this.#index = index;
    this.#chains = new Chains(index.count);
    this.#offers = new Offers(heap.u32(heap.allocate(12 * index.count), 3 * index.count));
    this.#searching = heap.u32(heap.allocate(4 * index.count), index.count);
    this.#closed = heap.u32(index.layout.closed, index.count);
    this.#ends = new Uint32Array(index.count);
    this.#starts = new Uint32Array(index.count);
  }

  /** Searches from every segment, and queues those that none contains. Gives the longest overlap. */
  async makeFirstOffers(): Promise<number> {
    const searching = this.#searching;
    for (let rank = 0; rank < searching.length; rank++) searching[rank] = rank;
    await this.search(searching.length, true);
    let count = 0;
    for (let rank = 0; rank < searching.length; rank++) {
      if (this.#closed[rank] === 0) searching[count++] = rank;
    }
    this.#uncontained = searching.slice(0, count);
    const longest = this.#offers.openQueue(this.#uncontained);
    this.queueEnds(count);
    return longest;
  }

  /** Has the workers make new offers for the first `count` ends to search from. */
  async search(count: number, first: boolean): Promise<void> {
    const { pool } = this.#team;
    await pool.run("search", {
      index: this.#index.layout,
      offers: this.#offers.address,
      ends: this.#searching.byteOffset,
      first,
      queue: createQueue(count, Math.min(512, Math.ceil(count / (16 * pool.threads)))),
    });
  }

  searchHere(count: number): void {
    const ends = this.#searching.byteOffset;
    this.#team.kernels.findOverlaps(this.#offers.address, ends, 0, count, false);
  }

  queueEnds(count: number): void {
    for (let i = 0; i < count; i++) this.#offers.queue(this.#searching[i]);
  }

  /** Makes the joins of one length. The ends left over go to be searched from: gives their number. */
  acceptOffers(overlap: number): number {
    const offers = this.#offers;
    let refused = 0;
    offers.takeOut(overlap);
    for (let ends = offers.nextGroup(this.#ends); ends > 0; ends = offers.nextGroup(this.#ends)) {
      const starts = this.#listOpenStarts(this.#ends[0]);
      const joined = this.#chains.meet(this.#ends, ends, this.#starts, starts, overlap);
      for (let i = 0; i < joined; i++) this.#closed[this.#starts[i]] = 1;
      for (let i = joined; i < ends; i++) this.#searching[refused++] = this.#ends[i];
    }
    return refused;
  }

  finish(): Matching {
    const chains = this.#chains;
    chains.untangle();
    const firsts = this.#uncontained.filter((rank) => chains.previous[rank] === NONE);
    return { chains, firsts, segments: this.#uncontained.length };
  }

  #listOpenStarts(end: number): number {
    const { kernels } = this.#team;
    const stop = this.#offers.startsTo(end);
    let count = 0;
    for (let rank = this.#offers.startsFrom(end); rank < stop; rank++) {
      if (this.#closed[rank] !== 0) rank = kernels.nextOpenStart(rank);
      if (rank < stop) this.#starts[count++] = rank;
    }
    return count;
  }
}
