// Packs the records of one file into the heap, a batch at a time.

import { instantiate } from "../kernels/load.ts";
import type { Heap } from "../parallel/heap.ts";
import type { ScanKernels } from "./kernels.ts";
import { MAX_TITLE_BYTES } from "./limits.ts";
import { type Format, LOWEST_QUALITY, RecordParser, type SequenceRecord } from "./parser.ts";
import { CHUNK_BYTES } from "./source.ts";
import { ENTRY_BYTES, MAX_BATCH, type Trimmed } from "./store.ts";

/** Consecutive reads of one file. Each batch but the last has `MAX_BATCH`. */
export interface PackedBatch {
  entries: number;
  count: number;
  /** For each read, a hash of its name without the mark of a mate. */
  hashes: Uint32Array<ArrayBuffer>;
  /** Each read's name, and a line feed. */
  names: Uint8Array<ArrayBuffer>;
}

export interface PackedFile {
  reads: number;
  bases: number;
  phred: 33 | 64 | null;
  quality: Trimmed;
  ambiguous: Trimmed;
}

/** Frees a batch's names at once. Left to the collector, they would pile up to 60 MB. */
export function discardNames(batch: PackedBatch): void {
  batch.hashes.buffer.transfer(0);
  batch.names.buffer.transfer(0);
}

/** Bases are allocated this much at a time. */
const SLAB_BYTES = 64 * 1024;

/** The parts of a packer's scratch region. Kernels overrun the text and the names by 16 bytes. */
const TEXT = 0;
const HASHES = TEXT + CHUNK_BYTES + 64;
const TAILS = HASHES + 4 * MAX_BATCH;
const NAMES = TAILS + 12 * MAX_BATCH;
const SCRATCH_BYTES = NAMES + 128 * MAX_BATCH + 64;

/** Q20 in Phred+64. In Phred+33 it is Q51, above what any short-read instrument reports. */
const PHRED64_SIGN = 84;

const [LF, PLUS, GREATER, AT] = [10, 43, 62, 64];

/**
 * The kernel takes unwrapped records straight from each chunk. The parser takes all the others,
 * and they are written out again in that plain form, so that the same kernel packs every read.
 */
export class Packer implements Disposable {
  readonly #heap: Heap;
  readonly #kernels: ScanKernels;
  readonly #parser: RecordParser;
  readonly #phred?: 33 | 64;
  readonly #onBatch: (batch: PackedBatch) => void;
  readonly #scratch: number;
  /** Where a parsed record is written out. */
  #rewritten = { address: 0, bytes: 0 };
  #chunkEnd = 0;
  /** The open batch, which has no entries before its first record is near. */
  #entries = 0;
  #count = 0;
  /** The kernel's lists of poor tails, kept until the quality scale is known. */
  #tails: Uint32Array[] = [];
  readonly #quality: Trimmed = { reads: 0, bases: 0 };

  constructor(
    heap: Heap,
    module: WebAssembly.Module,
    file: { path: string; phred?: 33 | 64 },
    onBatch: (batch: PackedBatch) => void,
  ) {
    this.#heap = heap;
    this.#phred = file.phred;
    this.#onBatch = onBatch;
    this.#scratch = heap.allocate(SCRATCH_BYTES);
    this.#kernels = instantiate(module, heap.memory);
    this.#kernels.setLimits(MAX_TITLE_BYTES, LOWEST_QUALITY[file.phred ?? 33]);
    const text = this.#scratch + TEXT;
    this.#parser = new RecordParser(file.path, {
      phred: file.phred,
      visit: (record, format) => this.#packParsed(record, format),
      shortcut: (from, format) => {
        const records = this.#scan(text + from, this.#chunkEnd, format);
        return { records, end: (this.#kernels.stop.value >>> 0) - text };
      },
    });
  }

  /** The bases so far. */
  get bases(): number {
    return this.#kernels.totalBases.value;
  }

  /** Takes up to `CHUNK_BYTES` of text. */
  push(chunk: Uint8Array): void {
    this.#heap.bytes.set(chunk, this.#scratch + TEXT);
    this.#chunkEnd = this.#scratch + TEXT + chunk.length;
    this.#heap.bytes[this.#chunkEnd] = LF;
    this.#parser.push(chunk);
  }

  finish(): PackedFile {
    this.#parser.finish();
    if (this.#count > 0) this.#closeBatch();
    const { highestQuality, totalHoleReads, totalHoleBases } = this.#kernels;
    const phred = this.#certainScale() ?? (highestQuality.value >= PHRED64_SIGN ? 64 : 33);
    this.#cutTails(phred);
    return {
      reads: this.#parser.records,
      bases: this.bases,
      phred: this.#parser.format === "fastq" ? phred : null,
      quality: this.#quality,
      ambiguous: { reads: totalHoleReads.value, bases: totalHoleBases.value },
    };
  }

  [Symbol.dispose](): void {
    this.#heap.free(this.#scratch, SCRATCH_BYTES);
    this.#heap.free(this.#rewritten.address, this.#rewritten.bytes);
  }

  /** Packs the plain records from address `from` on, and returns their count. */
  #scan(from: number, end: number, format: Format): number {
    const kernels = this.#kernels;
    for (let records = 0;; from = kernels.stop.value >>> 0) {
      if (this.#entries === 0) this.#openBatch();
      const taken = kernels.scan(from, end, format === "fastq", MAX_BATCH - this.#count);
      records += taken;
      this.#count += taken;
      if (this.#count === MAX_BATCH) {
        this.#closeBatch();
      } else if (kernels.slabWanted.value > 0) {
        const bytes = Math.max(SLAB_BYTES, kernels.slabWanted.value);
        kernels.useSlab(this.#heap.allocate(bytes), bytes);
      } else return records;
    }
  }

  #packParsed({ title, bases, qualities }: SequenceRecord, format: Format): void {
    const { bytes } = this.#heap;
    const start = this.#reserveRewritten(title.length + bases.length + qualities.length + 64);
    let at = start;
    const writeLine = (line: Uint8Array): void => {
      bytes.set(line, at);
      bytes[at += line.length] = LF;
      at++;
    };
    bytes[at++] = format === "fastq" ? AT : GREATER;
    writeLine(title.view());
    writeLine(bases.view());
    if (format === "fastq") {
      bytes[at++] = PLUS;
      bytes[at++] = LF;
      writeLine(qualities.view());
    } else bytes[at++] = GREATER;
    bytes[at] = LF;
    if (this.#scan(start, at, format) !== 1) throw new Error("Cannot pack a parsed record");
  }

  #reserveRewritten(bytes: number): number {
    const old = this.#rewritten;
    if (bytes > old.bytes) {
      bytes = Math.max(bytes, 2 * old.bytes);
      this.#rewritten = { address: this.#heap.allocate(bytes), bytes };
      this.#heap.free(old.address, old.bytes);
    }
    return this.#rewritten.address;
  }

  #openBatch(): void {
    const scratch = this.#scratch;
    this.#entries = this.#heap.allocate(MAX_BATCH * ENTRY_BYTES);
    this.#kernels.openBatch(this.#entries, scratch + HASHES, scratch + NAMES, scratch + TAILS);
  }

  #closeBatch(): void {
    const [heap, kernels, scratch] = [this.#heap, this.#kernels, this.#scratch];
    this.#tails.push(heap.words.slice((scratch + TAILS) >>> 2, kernels.tails.value >>> 2));
    const phred = this.#certainScale();
    if (phred) this.#cutTails(phred);
    this.#onBatch({
      entries: this.#entries,
      count: this.#count,
      hashes: heap.u32(scratch + HASHES, this.#count).slice(),
      names: heap.bytes.slice(scratch + NAMES, kernels.names.value >>> 0),
    });
    this.#entries = this.#count = 0;
  }

  #certainScale(): 33 | 64 | undefined {
    return this.#phred ?? (this.#kernels.lowestQuality.value < LOWEST_QUALITY[64] ? 33 : undefined);
  }

  #cutTails(phred: 33 | 64): void {
    for (const tails of this.#tails.splice(0)) {
      for (let at = 0; at < tails.length; at += 3) {
        const tail = tails[at + (phred === 33 ? 1 : 2)];
        this.#heap.words[(tails[at] >>> 2) + 1] -= tail;
        this.#quality.reads += Math.sign(tail);
        this.#quality.bases += tail;
      }
    }
  }
}
