// The entry point `stemma`. It runs in Node, browsers and edge functions alike.

export * from './columnar/index.js';
export type { Note, Progress, Run, RunOptions } from './compute/run.js';
export type { Workers, WorkersOption } from './compute/workers.js';
export * from './core/index.js';
export { type ErrorCode, type Place, StemmaError } from './errors/stemma-error.js';
export * from './evaluate/index.js';
export * from './explain/index.js';
export * from './formats/index.js';
export * from './learn/cluster/index.js';
export * from './learn/crf/index.js';
export * from './learn/generators/index.js';
export * from './learn/lasso/index.js';
export * from './learn/linear/index.js';
export { type LinearParameters, linearParametersOf } from './learn/linear/linear-parameters.js';
export * from './learn/multi-label/index.js';
export * from './learn/svm/index.js';
export * from './learn/trees/index.js';
export * from './report/index.js';
export * from './sequence/index.js';
export * from './store/index.js';
export * from './text/index.js';
export * from './transform/index.js';
export * from './workflow/index.js';
