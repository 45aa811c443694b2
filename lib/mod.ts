// The public API. docs/api.md describes it.

export { GenomeError } from "./errors.ts";
export { sequence, type SequenceOptions, type SequenceResult } from "./sequencer/sequence.ts";
export type { Scheme, SchemeContext, Synchronizer, Transaction } from "./transactional/scheme.ts";
export { benchmark, type BenchmarkOptions, type BenchmarkResult } from "./workload/benchmark.ts";
