export { type CrossValidateOptions, crossValidate } from './cross-validate.js';
export type { CrossValidation } from './cross-validation.js';
export type { FoldScore } from './fold-job.js';
export type { Split } from './folds.js';
export type { Leaderboard, Trial } from './leaderboard.js';
export type { SearchRange, SearchSpace } from './search-space.js';
export type { FoldOptions } from './splitter.js';
export { type TuneOptions, type Tuning, tune } from './tune.js';
