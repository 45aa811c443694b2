// The sizes and records that counting's two sides share.

export const BINS = 2048;

// The reads are cut once. The cuts of each range of bins go to a list of their own, which is a chain
// of chunks. A chunk is the address of the next or 0, its own bytes, and cuts of three bytes each.
// From the lowest bit, a cut has its record's last byte but for the top bit, its bin in the range,
// and how many bases after the cut before it starts in the heap. Where that is too far, a jump comes
// first: a zero byte, and five bytes for the base of the heap.
export const LISTS = 16;
export const LIST_BINS = BINS / LISTS;
export const CHUNK_HEADER_BYTES = 8;
export const CUT_BYTES = 3;
export const JUMP_BYTES = 6;
export const BIN_SHIFT = 7;
export const GAP_SHIFT = 14;
export const MAX_GAP = 1023;

/** A thread's open chunks lie this far apart. The odd lines spread them over the cache's sets. */
export const CHUNK_ROOM = (256 << 10) + 1088;
/** The bases of a minimizer. */
export const MINIMIZER_BASES = 8;

export const RUN_MASK = 31;
export const MAX_NODES = 29;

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
