// The workers' side of closing gaps: finding the reads near dead ends, and extending those ends.

import { asciiText } from "../../latin1.ts";
import { drain, type WorkQueue } from "../../parallel/queue.ts";
import { type ReadBatch, readLength } from "../../reads/store.ts";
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

interface Recruit {
  entry: number;
  flags: number;
  fragment: number;
}

function localReads(space: Workspace, words: Uint32Array): LocalRead[] {
  const found: Recruit[] = [];
  for (let at = 0; at < words.length; at += 3) {
    if (readLength(space.heap.words, words[at]) > MAX_READ_LENGTH) continue;
    found.push({ entry: words[at], flags: words[at + 1], fragment: words[at + 2] });
  }
  return (found.length > MAX_READS ? sample(space, found) : found).map(
    ({ entry, flags, fragment }) => {
      const flipped = (flags & FLIPPED) !== 0;
      return {
        sequence: spell(space, entry, flipped),
        flipped,
        isVouched: (flags & VOUCHED) !== 0,
        fragment,
      };
    },
  );
}

function spell(
  { heap, kernels, scratch, scratchBytes }: Workspace,
  entry: number,
  flipped: boolean,
): string {
  kernels.spellRead(entry, flipped, scratch);
  return asciiText(scratchBytes.slice(0, readLength(heap.words, entry)));
}

/** It depends on the reads' bases alone. */
function sample(space: Workspace, reads: Recruit[]): Recruit[] {
  const hashes = Int32Array.from(
    reads,
    ({ entry }) => space.kernels.hashRead(entry, space.scratch),
  );
  const last = hashes.toSorted()[MAX_READS - 1];
  const ranked = [...reads.keys()].filter((at) => hashes[at] <= last).map((at) => {
    const { entry, flags } = reads[at];
    return { entry, flags, hash: hashes[at], text: spell(space, entry, false) };
  });
  ranked.sort((a, b) =>
    a.hash - b.hash || a.flags - b.flags || Number(a.text > b.text) - Number(a.text < b.text)
  );
  // Which of several equal reads stays must not matter, so none of them keeps its mate.
  return ranked.slice(0, MAX_READS).map(({ entry, flags }, fragment) => ({
    entry,
    flags,
    fragment,
  }));
}
