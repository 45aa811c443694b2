// Gives a graph the one numbering, strand and rotation that follow from its sequences.

import { reorder } from "./compact.ts";
import { type Graph, NO_EDGE } from "./graph.ts";
import { reverseComplement } from "./packed.ts";

/** Longest first. The order in which threads found the unitigs leaves no trace. `isSpent` is as in `compact`. */
export function canonicalize(unordered: Graph, isSpent = false): Graph {
  const graph = rotateCircles(unordered);
  const order = Array.from(graph.kmers, (_, unitig) => graph.leading(2 * unitig));
  order.sort((a, b) => graph.length(b) - graph.length(a) || graph.compare(a, b));
  return reorder(graph, order, isSpent).graph;
}

/** Turns each circle, in place, so that it opens with its least k-mer on either strand. */
function rotateCircles(graph: Graph): Graph {
  for (let edge = 0; edge < graph.edges; edge += 2) {
    if (!graph.isCircle(edge)) continue;
    const { strand, offset } = leastKmer(graph, edge);
    const length = graph.length(edge), bases = graph.bases(edge);
    const turned = new Int32Array((bases >> 4) + 2);
    for (let done = 0, from = offset; done < bases; from = 0) {
      const to = Math.min(length, from + bases - done);
      graph.copy(strand, from, to, turned, done);
      done += to - from;
    }
    graph.text.set(turned.subarray(0, -1), graph.starts[edge >> 1]);
    graph.entries.fill(graph.depth(edge), edge, edge + 2);
    graph.links.fill(NO_EDGE, 4 * edge, 4 * edge + 8);
    for (const own of [edge, edge + 1]) graph.link(own, own);
  }
  return graph;
}

function leastKmer(graph: Graph, edge: number): { strand: number; offset: number } {
  const forward = graph.sequence(edge);
  let best = { strand: edge, offset: 0 }, least = forward.slice(0, graph.k);
  [forward, reverseComplement(forward)].forEach((sequence, reverse) => {
    for (let offset = 0; offset < graph.length(edge); offset++) {
      let same = 0;
      while (same < graph.k && sequence.charCodeAt(offset + same) === least.charCodeAt(same)) {
        same++;
      }
      if (same === graph.k || sequence.charCodeAt(offset + same) > least.charCodeAt(same)) continue;
      best = { strand: edge + reverse, offset };
      least = sequence.slice(offset, offset + graph.k);
    }
  });
  return best;
}
