// Finds the word that a mistyped one was meant to be.

/** The edits between two words, where swapping two neighbours is one edit. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = rows[i] = [i];
    for (let j = 1; j <= b.length; j++) {
      const replaced = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min(replaced, rows[i - 1][j] + 1, row[j - 1] + 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
  }
  return rows[a.length][b.length];
}

/** The candidate that `typed` abbreviates, or else the nearest, unless a third of it is wrong. */
export function suggest(typed: string, candidates: readonly string[]): string | undefined {
  const bare = (word: string): string => word.replace(/^-+/, "").toLowerCase();
  const word = bare(typed);
  const near = candidates
    .map((candidate) => {
      const abbreviates = word.length > 2 && bare(candidate).startsWith(word);
      return { candidate, distance: abbreviates ? 0 : editDistance(word, bare(candidate)) };
    })
    .filter(({ distance }) => distance <= word.length / 3);
  return near.sort((a, b) => a.distance - b.distance)[0]?.candidate;
}
