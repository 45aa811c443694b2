// The text of contigs.fasta.

import type { Contig } from "../assembler/result.ts";

const LINE = 80;

export function* fastaLines(contigs: Contig[]): Generator<string> {
  for (const { name, sequence, depth, circular } of contigs) {
    yield `>${name} length=${sequence.length} depth=${depth.toFixed(1)} circular=${circular}\n`;
    for (let at = 0; at < sequence.length; at += LINE) yield `${sequence.slice(at, at + LINE)}\n`;
  }
}
