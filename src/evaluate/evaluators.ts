import type { Run } from '../compute/run.js';
import type { Model } from '../core/model/model.js';
import type { Task } from '../core/tasks.js';
import type { AnomalyEvaluation } from './anomaly-evaluation.js';
import { AnomalyEvaluator } from './anomaly-evaluator.js';
import type { ClassificationEvaluation } from './classification-evaluation.js';
import { ClassificationEvaluator } from './classification-evaluator.js';
import type { ClusteringEvaluation } from './clustering-evaluation.js';
import { ClusteringEvaluator } from './clustering-evaluator.js';
import type { Evaluator } from './evaluator.js';
import type { MultiLabelEvaluation } from './multi-label-evaluation.js';
import { MultiLabelEvaluator } from './multi-label-evaluator.js';
import type { RegressionEvaluation } from './regression-evaluation.js';
import { RegressionEvaluator } from './regression-evaluator.js';
import type { TaggingEvaluation } from './tagging-evaluation.js';
import { TaggingEvaluator } from './tagging-evaluator.js';

interface Evaluations {
  classify: ClassificationEvaluation;
  'multi-label': MultiLabelEvaluation;
  regress: RegressionEvaluation;
  tag: TaggingEvaluation;
  cluster: ClusteringEvaluation;
  anomaly: AnomalyEvaluation;
}

/** The evaluation of a task. */
export type EvaluationOf<T extends Task> = Evaluations[T];

/** The evaluator of each task. */
export const evaluators: { readonly [T in Task]: new (model: Model<unknown, T>, run: Run) => Evaluator<T> } =
  {
    classify: ClassificationEvaluator,
    tag: TaggingEvaluator,
    anomaly: AnomalyEvaluator,
    cluster: ClusteringEvaluator,
    regress: RegressionEvaluator,
    'multi-label': MultiLabelEvaluator,
  };
