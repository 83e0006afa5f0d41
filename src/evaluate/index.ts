export type { AnomalyEvaluation, AnomalyMetrics, ScoredExample } from './anomaly-evaluation.js';
export type {
  CalibrationBin,
  ClassificationEvaluation,
  ClassificationMetrics,
  LabelScores,
  Mistake,
} from './classification-evaluation.js';
export type { ClusteringEvaluation, ClusteringMetrics, ClusterScores } from './clustering-evaluation.js';
export type { ConfusionMatrix } from './confusion-matrix.js';
export type { Counts, PrecisionRecall } from './counts.js';
export { type EvaluateOptions, evaluate } from './evaluate.js';
export type { Evaluation, EvaluationJson } from './evaluation.js';
export type { Origin } from './evaluator.js';
export type { EvaluationOf } from './evaluators.js';
export type { LabelSetMistake, MultiLabelEvaluation, MultiLabelMetrics } from './multi-label-evaluation.js';
export type { CurvePoint } from './ranking.js';
export type { Miss, RegressionEvaluation, RegressionMetrics, TargetScores } from './regression-evaluation.js';
export type { SpanScores, TaggingEvaluation, TaggingMetrics, TaggingMistake } from './tagging-evaluation.js';
