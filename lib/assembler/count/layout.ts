// The sizes and records that counting's two sides share.

export const BINS = 2048;
export const RECORD_BYTES = 16;

/** The last count of the spectrum, which takes all higher ones. */
export const SPECTRUM_TOP = 16383;

/** A run of `count` items in the heap. */
export interface Span {
  address: number;
  count: number;
}

/** The cuts of a group of batches, in spans of bytes, and the super-k-mers that each bin gets. */
export interface CutGroup {
  cuts: Span[];
  sizes: Uint32Array;
}

/** The super-k-mers of one bin. Each group writes its own stretch, so no cursor is shared. */
export interface Pass {
  firstBin: number;
  bins: Span[];
  /** The address of `BINS` cursors for each group. */
  cursors: number;
}
