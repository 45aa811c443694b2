// FASTA text: wrapped lines, and contigs.fasta.

import type { Contig } from "../assembler/result.ts";

export const LINE = 80;

export function* wrapLines(sequence: string): Generator<string> {
  for (let at = 0; at < sequence.length; at += LINE) yield `${sequence.slice(at, at + LINE)}\n`;
}

export function* fastaLines(contigs: Contig[]): Generator<string> {
  for (const { name, sequence, depth, circular } of contigs) {
    yield `>${name} length=${sequence.length} depth=${depth.toFixed(1)} circular=${circular}\n`;
    yield* wrapLines(sequence);
  }
}
