// Shares a graph with the workers, with an index from each of its k-mers to its place.

import { createQueue } from "../../parallel/queue.ts";
import type { Job } from "../job.ts";
import type { Graph } from "./graph.ts";
import { type SharedGraph, shareGraph } from "./shared.ts";
import { createTable, type Table } from "./table.ts";

export interface IndexedGraph {
  graph: SharedGraph;
  table: Table;
}

export async function indexGraph({ heap, pool }: Job, graph: Graph): Promise<IndexedGraph> {
  const shared = shareGraph(heap, graph);
  const kmers = graph.kmers.reduce((a, b) => a + b, 0);
  const indexed = { graph: shared, table: createTable(heap, kmers, 16 * shared.words) };
  await pool.run("indexGraph", { ...indexed, queue: createQueue(shared.words - 2, 2048) });
  return indexed;
}
