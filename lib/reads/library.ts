// Collects the batches of one library, and pairs its reads by their names.

import { Buffer } from "node:buffer";
import { type GenomeError, inputError } from "../errors.ts";
import type { Heap } from "../parallel/heap.ts";
import { printable } from "../printable.ts";
import { formatCount } from "../units.ts";
import { discardNames, type PackedBatch, type PackedFile } from "./packer.ts";
import { sourceName } from "./source.ts";
import {
  ENTRY_BYTES,
  HAS_HOLES,
  type LibraryStatistics,
  MAX_BATCH,
  type ReadBatch,
} from "./store.ts";

const REPAIR = "Give the untrimmed files, or pair the reads again (`seqkit pair`, `repair.sh`)";

/** The first two reads that should be mates and are not. */
interface Mismatch {
  record: number;
  names: string[];
}

export class Library {
  readonly batches: ReadBatch[] = [];
  /** The files as they were packed, once they have ended. */
  readonly packed: PackedFile[] = [];
  /** Whether a bare file seemed to hold some pairs, but too few to be interleaved. */
  hasStrayPairs = false;
  readonly #index: number;
  readonly #paths: string[];
  #layout?: LibraryStatistics["layout"];
  /** For each file, its batches whose mates have not come yet. */
  readonly #waiting: PackedBatch[][];
  #mismatch?: Mismatch;
  #sameTitles = false;

  constructor(index: number, paths: string[]) {
    this.#index = index;
    this.#paths = paths;
    this.#waiting = paths.map(() => []);
    if (paths.length === 2) this.#layout = "paired";
  }

  /** Each file's batches must come in order. Those past the other file's end are dropped. */
  add(mate: number, batch: PackedBatch): void {
    this.#layout ??= this.#detectLayout(batch);
    const other = 1 - mate;
    if (this.packed[other] && this.#waiting[other].length === 0) return discardNames(batch);
    this.#waiting[mate].push(batch);
    if (this.#waiting.some((batches) => batches.length === 0)) return;
    const ready = this.#waiting.map((batches) => batches.shift()!);
    if (!this.#mismatch) {
      if (this.#layout === "paired") this.#addPaired(ready[0], ready[1]);
      else if (this.#layout === "interleaved") this.#addInterleaved(batch);
      else this.#store(batch.count, batch.entries, 0, ENTRY_BYTES);
    }
    ready.forEach(discardNames);
  }

  /**
   * Throws if the reads do not pair. That waits until the files have ended, because a damaged
   * archive garbles names before it is found out, and because the counts tell the user more.
   */
  finish(heap: Heap): LibraryStatistics {
    if (this.#layout === "paired") this.#checkPaired(heap);
    if (this.#layout === "interleaved") this.#checkInterleaved();
    return {
      files: this.#paths,
      layout: this.#layout!,
      phred: this.packed[0].phred ?? this.packed.at(-1)!.phred,
      reads: this.packed.reduce((sum, file) => sum + file.reads, 0),
      bases: this.packed.reduce((sum, file) => sum + file.bases, 0),
    };
  }

  /**
   * In an interleaved file, every other read shares its stem with the next. Numbered single reads
   * have one such link, from `x.1` to `x.2`, and reads that all have one name have only links.
   */
  #detectLayout(batch: PackedBatch): "interleaved" | "single" {
    const { hashes, count } = batch;
    let links = 0;
    for (let read = 1; read < count; read++) if (hashes[read - 1] === hashes[read]) links++;
    if (count === 2 && links === 1) {
      const [first, second] = namesOf(batch);
      const mates = first === second ? first !== "" : /\/[12]$/.test(first);
      return mates ? "interleaved" : "single";
    }
    if (links < 2 || links === count - 1 || links > 0.6 * count + 1) return "single";
    this.hasStrayPairs = links > 0.1 * count && links < 0.4 * count;
    return links >= 0.4 * count ? "interleaved" : "single";
  }

  #addInterleaved(batch: PackedBatch): void {
    const { hashes, count, entries } = batch;
    for (let read = 0; read + 1 < count; read += 2) {
      if (hashes[read] !== hashes[read + 1]) {
        return this.#noteMismatch(read, namesOf(batch).slice(read, read + 2));
      }
    }
    this.#store(count >> 1, entries, entries + ENTRY_BYTES, 2 * ENTRY_BYTES);
  }

  #addPaired(first: PackedBatch, second: PackedBatch): void {
    const count = Math.min(first.count, second.count);
    for (let read = 0; read < count; read++) {
      if (first.hashes[read] !== second.hashes[read]) {
        return this.#noteMismatch(read, [namesOf(first)[read], namesOf(second)[read]]);
      }
    }
    if (this.batches.length === 0) this.#sameTitles = !Buffer.compare(first.names, second.names);
    this.#store(count, first.entries, second.entries, ENTRY_BYTES);
  }

  #store(count: number, first: number, second: number, stride: number): void {
    this.batches.push({ library: this.#index, count, first, second, stride });
  }

  #noteMismatch(read: number, names: string[]): void {
    this.#mismatch = { record: this.batches.length * MAX_BATCH + read + 1, names };
  }

  #checkPaired(heap: Heap): void {
    const [first, second] = this.packed;
    const counts = `${formatCount(first.reads)} and ${formatCount(second.reads)} reads`;
    if (this.#mismatch) {
      const { record, names: [a, b] } = this.#mismatch;
      throw this.#fault(
        `the mates are out of step at record ${record}, with "${a}" and "${b}"; ` +
          `the files have ${counts}. ${REPAIR}`,
      );
    }
    if (first.reads !== second.reads) {
      throw this.#fault(
        `the mate files are of unequal length, with ${counts}, so record ` +
          `${Math.min(first.reads, second.reads) + 1} has no mate. One may be truncated`,
      );
    }
    if (this.#sameTitles && first.bases === second.bases && hasEqualMates(heap, this.batches[0])) {
      throw this.#fault("the same reads are given as both mates: one file is a copy of the other");
    }
  }

  #checkInterleaved(): void {
    const { reads } = this.packed[0];
    if (this.#mismatch) {
      const { record, names: [a, b] } = this.#mismatch;
      throw this.#fault(
        `the interleaved mates are out of step at records ${record} and ${record + 1}, ` +
          `with "${a}" and "${b}". ${REPAIR}`,
      );
    }
    if (reads % 2 === 1) {
      throw this.#fault(
        `the reads are interleaved, but the last one, record ${reads}, has no mate`,
      );
    }
  }

  #fault(cause: string): GenomeError {
    return inputError(`${this.#paths.map(sourceName).join(" and ")}: ${cause}`);
  }
}

function namesOf(batch: PackedBatch): string[] {
  return new TextDecoder().decode(batch.names).split("\n").map(printable);
}

/** Whether a batch has bases, and each read has the same ones as its mate. */
function hasEqualMates(heap: Heap, batch: ReadBatch): boolean {
  const wholeBytes = (entry: number): Uint8Array => {
    const [address, length] = heap.u32(entry, 2);
    return heap.bytes.subarray(address, address + ((length & ~HAS_HOLES) >> 2));
  };
  let compared = 0;
  for (let offset = 0; offset < batch.count * batch.stride; offset += batch.stride) {
    const bytes = wholeBytes(batch.first + offset);
    if (Buffer.compare(bytes, wholeBytes(batch.second + offset)) !== 0) return false;
    compared += bytes.length;
  }
  return compared > 0;
}
