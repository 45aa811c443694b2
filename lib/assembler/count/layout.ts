// The sizes and records that counting's two sides share.

export const BINS = 2048;

// The reads are cut once, into lists. A list is the address at which it starts in the reads, the
// number of its cuts, and those, at 16 bits each. It begins and ends with a skip.
//
//   bin << 5 | n       the next n nodes are a run of that bin
//   (n + 1) << 5       skip n bases, from -1 up, to the first node of a read
export const LIST_HEADER_BYTES = 8;
/** The most that a read's cuts can take. */
export const CUT_BYTES_PER_BASE = 3;
export const RUN_BITS = 5;
export const RUN_MASK = 31;
export const MAX_NODES = 29;
/** Sixty-four skips add up within 16 bits. */
export const MAX_SKIP = 510;

// Each pass fills its bins with records: up to 60 bases, as the read has them. The last
// byte has the number of k-mers, and says whether the first node or the last is another run's.
export const RECORD_BYTES = 16;
export const FOREIGN_FIRST = 32;
export const FOREIGN_LAST = 64;

// Counting gives tigs: strings of solid k-mers without a branch, each k-mer in one. A tig has two
// words that the graph's builder uses, which start as -1, the sum of its counts as a double, the
// number of its k-mers, the counts of the first and the last, and its bases. It starts on 8 bytes.
export const TIG_MASS = 8;
export const TIG_KMERS = 16;
export const TIG_COUNTS = 20;
export const TIG_BASES = 28;

/** The last count of the spectrum, which takes all higher ones. */
export const SPECTRUM_TOP = 16383;
