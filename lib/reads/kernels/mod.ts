// The kernels that load reads. lib/reads/kernels.ts gives their types, and lib/reads/store.ts the
// layout of a packed read.

export * from "./scan";
export * from "./trim";
export { findAdapter, indexAdapters, useAdapters } from "./adapters";
export { findOverlap } from "./overlap";
export { basesAt } from "./packed";
export { findPolyG } from "./poly_g";
export { beginStream, inflate, inputBit, output } from "../archives/kernels/inflate";
export { crc32, useCrc } from "../archives/kernels/crc";
export { claimLines, moveDown } from "../archives/kernels/fast";
