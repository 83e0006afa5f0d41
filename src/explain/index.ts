export type {
  ExplainedText,
  Explanation,
  InputFeature,
  OutputExplanation,
  TextRange,
  WeightedFeature,
} from './explanation.js';
export { LIMEText } from './lime/lime-text.js';
export type { Classifier, ClassifierAnswer } from './scorer.js';
