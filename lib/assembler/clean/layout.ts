// What the kernels of cleaning say of a unitig.

export const SOUND = 0;
export const TIP = 1;
/** An error if it is also thin, for the place where it lies. */
export const WEAK_BRANCH = 2;
