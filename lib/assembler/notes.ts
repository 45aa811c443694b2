// The log's lines on what each stage found and dropped.

import { formatCount } from "../units.ts";
import type { Removed } from "./graph/errors.ts";
import type { Graph } from "./graph/graph.ts";
import type { Threading } from "./thread/thread.ts";

export function cleaning({ tips, weakBranches, variants }: Removed, graph: Graph): string {
  return `Dropped as errors, for being far thinner than their neighbours: tips ${
    formatCount(tips)
  }, ` +
    `bubbles and false links ${formatCount(weakBranches)}. Dropped as a strain's minority: ` +
    `alleles ${formatCount(variants)}. Unitigs left: ${formatCount(graph.unitigs)}`;
}

export function gaps(closed: number): string {
  return `Gaps closed with the reads beside them: ${formatCount(closed)}`;
}

export function threading({ alignedReads, basesCorrected, libraries }: Threading): string[] {
  const inserts = libraries.flatMap((library, at) => {
    if (!library) return [];
    const { median, deviation, orientation } = library;
    return `Library ${at + 1}: inserts of ${median} ± ${
      Math.round(deviation)
    } bases, ${orientation}`;
  });
  const placed = `Reads on the graph: ${formatCount(alignedReads)}. ` +
    `Bases changed by their vote: ${formatCount(basesCorrected)}`;
  return [placed, ...inserts];
}

export function contigs(bridges: number, short: number, thin: number, minLength: number): string {
  return `Repeats crossed: ${formatCount(bridges)}. Contigs dropped: ${formatCount(short)} under ` +
    `${formatCount(minLength)} bases, and ${
      formatCount(thin)
    } short ones under a tenth of the depth`;
}
