// The workers' side of closing gaps: finding the reads near dead ends, and extending those ends.

import { latin1Text } from "../../latin1.ts";
import { drain, type WorkQueue } from "../../parallel/queue.ts";
import { type ReadBatch, readLength, readLetters } from "../../reads/store.ts";
import { reverseComplement } from "../graph/packed.ts";
import { type IndexedGraph, locateKmer, type SharedGraph, useGraph } from "../graph/shared.ts";
import { type Table, useTable } from "../graph/table.ts";
import { type Workspace, workspace } from "../workspace.ts";
import { extendEnd, type Extension, type LocalRead } from "./extend.ts";
import { FLIPPED, VOUCHED } from "./layout.ts";
import { MAX_READ_LENGTH, MAX_READS } from "./thresholds.ts";

/** Runs of the hits that lib/assembler/gaps/kernels/recruit.ts writes. */
export function recruitReads(
  input: {
    graph: SharedGraph;
    table: Table;
    filter: { address: number; bits: number };
    baits: number;
    batches: ReadBatch[];
    queue: WorkQueue;
  },
): Uint32Array[] {
  const { heap, kernels, scratch } = workspace();
  useGraph(kernels, input.graph);
  useTable(kernels, input.table);
  kernels.useBaitFilter(input.filter.address, input.filter.bits);
  const hits: Uint32Array[] = [];
  drain(input.queue, (batch) => {
    const { first, second, stride, count } = input.batches[batch];
    const words = kernels.recruitBatch(first, second, stride, count, input.baits, scratch);
    if (words > 0) hits.push(heap.u32(scratch, words).slice());
  });
  return hits;
}

/** A dead end, and three words for each read that may pass it: entry, flags and fragment. */
export interface EndToExtend {
  tail: string;
  reads: Uint32Array;
}

export function extendEnds(
  input: IndexedGraph & { ends: EndToExtend[]; queue: WorkQueue },
): [number, Extension][] {
  const space = workspace();
  useGraph(space.kernels, input.graph);
  useTable(space.kernels, input.table);
  const extensions: [number, Extension][] = [];
  drain(input.queue, (index) => {
    const { tail, reads } = input.ends[index];
    const locate = (kmer: string): number => locateKmer(space, kmer);
    extensions.push([index, extendEnd(tail, localReads(space, reads), space.k, locate)]);
  });
  return extensions;
}

/** Where there are too many, a sample that depends on the reads' bases alone. */
function localReads({ heap }: Workspace, words: Uint32Array): LocalRead[] {
  const memory = new DataView(heap.memory.buffer);
  let found: { text: string; flags: number; fragment: number }[] = [];
  for (let at = 0; at < words.length; at += 3) {
    if (readLength(heap.words, words[at]) > MAX_READ_LENGTH) continue;
    const text = latin1Text(readLetters(memory, words[at]));
    found.push({ text, flags: words[at + 1], fragment: words[at + 2] });
  }
  if (found.length > MAX_READS) {
    const ranked = found.map((read) => ({ ...read, hash: hashText(read.text) }));
    ranked.sort((a, b) =>
      a.hash - b.hash || a.flags - b.flags || Number(a.text > b.text) - Number(a.text < b.text)
    );
    // Which of several equal reads stays must not matter, so none of them keeps its mate.
    found = ranked.slice(0, MAX_READS).map((read, fragment) => ({ ...read, fragment }));
  }
  return found.map(({ text, flags, fragment }) => {
    const flipped = (flags & FLIPPED) !== 0;
    const sequence = flipped ? reverseComplement(text) : text;
    return { sequence, flipped, isVouched: (flags & VOUCHED) !== 0, fragment };
  });
}

function hashText(text: string): number {
  let hash = 1;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}
