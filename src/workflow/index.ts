export { type CompressOptions, compress } from './compress.js';
export { type ContinueOptions, continueTraining } from './incremental/continue-training.js';
export { predictStream } from './predict-stream.js';
export {
  compareProvenance,
  type Difference,
  formatProvenance,
  hashProvenance,
  type Provenance,
  redactProvenance,
} from './provenance.js';
export {
  type CatalogOptions,
  type ComponentJson,
  Recipe,
  type RecipeJson,
  type RecipeParts,
  recipeOf,
} from './recipe.js';
export type { ReproduceOptions, Reproduction } from './reproduce.js';
export * from './selection/index.js';
export type { Settings } from './settings.js';
export { type InputOf, type TrainOptions, train } from './train.js';
