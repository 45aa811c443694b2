// Streams the sequences of one input: one a line, FASTA or FASTQ, in any compression.

import { RecordParser } from "./parser.ts";
import { readSource } from "./source.ts";
import { TextInput } from "./text.ts";

/**
 * Calls `visit` with each record's sequence, and returns their count. `-` is standard input.
 *
 * A sequence is IUPAC letters in upper case (U stays U). It may be empty, and its bytes are valid
 * only during the call. An input that is empty, unreadable or invalid throws an input error that
 * names the file, the line, the record and the cause.
 */
export async function readRecords(
  path: string,
  visit: (bases: Uint8Array) => void,
): Promise<number> {
  const parser = new RecordParser(path, {
    allowLines: true,
    visit: (record) => visit(record.bases.view()),
  });
  await new TextInput(path, readSource(path)).read((chunk) => parser.push(chunk));
  parser.finish();
  return parser.records;
}
