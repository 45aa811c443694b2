// The reads that are known to come from between two walks, because their fragments start there.

import { reversePath } from "../graph/edge_path.ts";
import type { Evidence } from "./evidence.ts";
import type { Path } from "./path.ts";
import { READ_PLACES } from "./shelves.ts";
import type { Walk } from "./walk.ts";

export class LocalReads {
  readonly #paths: number[][];
  /**
   * For each edge, the reads that step on to it: `READ_PLACES` times the number of the path, plus
   * the edge's place in it. A genome full of repeats has millions of these, so they are plain numbers.
   */
  readonly #entering = new Map<number, number[]>();

  constructor({ fragments }: Evidence, ahead: Walk, back: Walk) {
    function pathsOf({ extension }: Walk): number[][] {
      const seen = new Set<number>(), paths: number[][] = [];
      for (const at of extension.sources) {
        for (const { path, mate } of fragments.on(extension.edges[at], seen)) {
          paths.push(path);
          if (mate) paths.push(mate.path);
        }
      }
      return distinct(paths);
    }
    this.#paths = [...pathsOf(ahead), ...pathsOf(back).map(reversePath)];
    this.#paths.forEach((path, number) => {
      for (let step = 1; step < path.length; step++) {
        const entry = READ_PLACES * number + step;
        if (!this.#entering.get(path[step])?.push(entry)) this.#entering.set(path[step], [entry]);
      }
    });
  }

  /** The options that one of them takes after running along `path`. All, if there is no such read. */
  narrow(path: Path, options: number[]): number[] {
    if (options.length < 2) return options;
    const taken = options.filter((edge) =>
      this.#entering.get(edge)?.some((entry) =>
        path.agrees(
          this.#paths[Math.floor(entry / READ_PLACES)],
          path.edges.length - entry % READ_PLACES,
        )
      )
    );
    return taken.length > 0 ? taken : options;
  }
}

/** Leaves out nearly every path that has come before. Most reads share theirs with others. */
function distinct(paths: number[][]): number[][] {
  const latest = new Map<number, number[]>();
  return paths.filter((path) => {
    let hash = 0;
    for (const edge of path) hash = Math.imul(hash, 31) + edge & 0x3fffffff;
    const other = latest.get(hash);
    if (other?.length === path.length && other.every((edge, at) => edge === path[at])) return false;
    latest.set(hash, path);
    return true;
  });
}
