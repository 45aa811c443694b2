// FASTA text: wrapped lines, contigs.fasta, scaffolds.fasta and set_aside.fasta.

import type { Contig, Scaffold, SetAsideContig } from "../assembler/result.ts";
import type { Piece } from "./stream.ts";

export const LINE = 80;
const LINE_FEED = 10;

export function* wrapLines(sequence: string): Generator<string> {
  for (let at = 0; at < sequence.length; at += LINE) yield `${sequence.slice(at, at + LINE)}\n`;
}

/** The lines that are wrapped at a time. */
const BLOCK_LINES = 1024;

const block = new Uint8Array(BLOCK_LINES * (LINE + 1)), encoder = new TextEncoder();

/** As `wrapLines` for plain letters, without a string for each line. A piece is valid until the next. */
function* wrapBytes(sequence: string): Generator<Uint8Array> {
  for (let from = 0; from < sequence.length; from += BLOCK_LINES * LINE) {
    const letters = sequence.slice(from, from + BLOCK_LINES * LINE);
    encoder.encodeInto(letters, block.subarray(BLOCK_LINES));
    yield block.subarray(0, breakLines(letters.length));
  }
}

/** Moves the letters down to the block's start, with a line feed after each line. Returns their end. */
function breakLines(letters: number): number {
  let end = 0;
  for (let at = 0; at < letters; at += LINE) {
    const length = Math.min(LINE, letters - at);
    block.copyWithin(end, BLOCK_LINES + at, BLOCK_LINES + at + length);
    block[end += length] = LINE_FEED;
    end++;
  }
  return end;
}

export function* fastaLines(contigs: (Contig | Scaffold | SetAsideContig)[]): Generator<Piece> {
  for (const contig of contigs) {
    const { name, sequence, depth, circular } = contig;
    const title = `${name} length=${sequence.length} depth=${
      depth.toFixed(1)
    } circular=${circular}`;
    yield "reason" in contig ? `>${title} reason=${contig.reason}\n` : `>${title}\n`;
    yield* wrapBytes(sequence);
  }
}
