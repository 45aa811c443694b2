// What the kernels that inflate and their caller share.

/** How far back a match may reach. */
export const WINDOW_BYTES = 32768;
/** The kernels stop within a match's length of the output's end, and copy a little past a match. */
export const OUTPUT_MARGIN = 384;
/** They read this far past the input's end, and believe none of it. */
export const INPUT_MARGIN = 32;
/** The most input that can be left over: the header of a block, with all its code lengths. */
export const MAX_LEFT_OVER = 1024;

/** In shared memory, V8 copies four times as fast where the bytes move by whole words. */
export const WORD_BYTES = 8;

export const TABLE_BYTES = 20480;
export const CRC_BYTES = 32768;

// Why `inflate` has stopped.
export const ENDED = 0;
export const WANTS_INPUT = 1;
export const WANTS_ROOM = 2;
export const BAD_BLOCK_TYPE = 3;
export const BAD_STORED_LENGTH = 4;
export const BAD_CODE_LENGTHS = 5;
export const BAD_CODE = 6;
