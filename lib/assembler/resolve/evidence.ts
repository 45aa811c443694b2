// All that is known about the ways through a graph's repeats.

import type { Heap } from "../../parallel/heap.ts";
import type { Graph } from "../graph/graph.ts";
import type { Job } from "../job.ts";
import { lengthQuantile } from "../read_lengths.ts";
import type { Alignments } from "../align/align.ts";
import { copyDepths } from "../graph/copy_depth.ts";
import { FragmentIndex } from "./fragment_index.ts";

export interface Evidence {
  graph: Graph;
  fragments: FragmentIndex;
  /** The depth of one copy of the genome around an edge. */
  copyDepth(edge: number): number;
  /** The k-mers of a typical read. */
  readKmers: number;
}

/** The fragments may take the freed room of a `spare` heap for good. */
export function gatherEvidence(
  { reads }: Job,
  graph: Graph,
  alignments: Alignments,
  spare?: Heap,
): Evidence {
  const fragments = new FragmentIndex(
    graph,
    alignments,
    lengthQuantile(reads.lengths, 0.999),
    spare,
  );
  const readKmers = Math.max(1, lengthQuantile(reads.lengths, 0.5) - graph.k + 1);
  return { graph, fragments, copyDepth: copyDepths(graph), readKmers };
}
