// The folder of an assembly: claimed before the work starts, and filled by renames at its end.

import { join } from "node:path";
import { outputError } from "../errors.ts";
import { PendingFile, refuseInput, statOrNothing } from "./file.ts";
import { tryLock } from "./lock.ts";
import { cannot } from "./stream.ts";

/** In the order in which they appear. The last one marks a result as finished. */
const NAMES = [
  "contigs.fasta",
  "graph.gfa",
  "report.html",
  "genome_mqc.json",
  "summary.json",
] as const;

const LOCK = ".genome.lock";

export type ResultName = typeof NAMES[number];

export class ResultFolder implements Disposable {
  readonly #path: string;
  readonly #files: PendingFile[];
  readonly #cleanup = new DisposableStack();

  private constructor(path: string) {
    this.#path = path;
    this.#files = NAMES.map((name) =>
      new PendingFile(join(path, name), join(path, `.${name}.partial`))
    );
  }

  /** Makes and locks the folder. Throws whatever would keep a result from being written there. */
  static async claim(path: string, inputs: string[], force: boolean): Promise<ResultFolder> {
    const folder = new ResultFolder(path);
    const touched = folder.#files.flatMap((file) => [file.path, file.temporary]);
    for (const file of [...touched, join(path, LOCK)]) await refuseInput(file, inputs);
    try {
      folder.#lock();
      folder.#prepare(force);
      return folder;
    } catch (error) {
      folder[Symbol.dispose]();
      throw error;
    }
  }

  file(name: ResultName): PendingFile {
    return this.#files[NAMES.indexOf(name)];
  }

  /**
   * Gives the flushed files their names. An earlier result stays whole until now, and loses its
   * summary first, so a summary never stands beside the files of another run.
   */
  publish(): void {
    const summary = this.file("summary.json").path;
    try {
      if (statOrNothing(summary)) Deno.removeSync(summary);
    } catch (error) {
      throw cannot(`replace ${summary}`, error);
    }
    for (const file of this.#files) file.publish();
  }

  /** Removes what is not published, and unlocks the folder. */
  [Symbol.dispose](): void {
    this.#cleanup.dispose();
  }

  #lock(): void {
    const path = this.#path;
    if (statOrNothing(path)?.isDirectory === false) {
      throw outputError(`Cannot write into ${path}: it is not a folder`);
    }
    try {
      Deno.mkdirSync(path, { recursive: true });
      if (this.#cleanup.use(tryLock(join(path, LOCK)))) return;
    } catch (error) {
      throw cannot(`write into ${path}`, error);
    }
    throw outputError(`Another run is writing into ${path}. Wait for it, or use another folder.`);
  }

  #prepare(force: boolean): void {
    if (!force && statOrNothing(this.file("summary.json").path)) {
      throw outputError(`${this.#path} holds a finished result. Add --force to replace it.`);
    }
    for (const file of this.#files) {
      if (statOrNothing(file.path)?.isDirectory) {
        throw outputError(`Cannot write ${file.path}: it is a folder`);
      }
      // Under the lock, a temporary file can only be what a killed run has left.
      this.#cleanup.use(file).discard();
    }
    this.file("summary.json").probe();
  }
}
