// The codes that the kernels of cleaning and their callers share.

// What is said of a unitig.
export const SOUND = 0;
export const TIP = 1;
/** An error if it is also thin, for the place where it lies. */
export const WEAK_BRANCH = 2;

// The kinds of branch that a round of pruning strikes.
export const ALLELES = 0;
export const ARTEFACTS = 1;
export const STRAYS = 2;
