// Writes to standard error, where a name from a user's file must never act as a command.

import { writeAll } from "../output/stream.ts";

/** Shows control characters, and those that reorder text, as escapes. Line breaks stay. */
export function printable(text: string): string {
  return text.replace(/(?!\n)[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    const code = character.charCodeAt(0).toString(16);
    return code.length > 2 ? `\\u${code}` : `\\x${code.padStart(2, "0")}`;
  });
}

/** Writes text as it is. A log that nobody reads any more does not stop the work. */
export function writeStandardError(text: string): void {
  try {
    writeAll(Deno.stderr, text);
  } catch {
    // There is nowhere left to report it.
  }
}

/** Prints a message and a line break on standard error. */
export function printLog(message: string): void {
  writeStandardError(`${printable(message)}\n`);
}
