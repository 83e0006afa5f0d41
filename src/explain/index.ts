export { LinearContributions } from './contributions.js';
export { type ExplainOptions, explain } from './explain.js';
export type {
  ExplainedText,
  Explanation,
  InputFeature,
  OutputExplanation,
  TextRange,
  WeightedFeature,
} from './explanation.js';
export { type Highlight, highlights } from './highlights.js';
export { LIMEFeatures } from './lime/lime-features.js';
export { LIMETable } from './lime/lime-table.js';
export { LIMEText } from './lime/lime-text.js';
export type { Classifier, ClassifierAnswer } from './scorer.js';
export { type TopFeatures, topFeatures } from './top-features.js';
