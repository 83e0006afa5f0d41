import type { Run } from '../compute/run.js';
import type { Model } from '../core/model/model.js';
import type { Task } from '../core/tasks.js';
import type { ClassificationEvaluation } from './classification-evaluation.js';
import { ClassificationEvaluator } from './classification-evaluator.js';
import type { Evaluation } from './evaluation.js';
import type { Evaluator } from './evaluator.js';

interface Evaluations {
  classify: ClassificationEvaluation;
  'multi-label': Evaluation<'multi-label'>;
  regress: Evaluation<'regress'>;
  tag: Evaluation<'tag'>;
  cluster: Evaluation<'cluster'>;
  anomaly: Evaluation<'anomaly'>;
}

/** The evaluation of a task. */
export type EvaluationOf<T extends Task> = Evaluations[T];

/** The evaluator of each task. */
export const evaluators: { readonly [T in Task]?: new (model: Model<unknown, T>, run: Run) => Evaluator<T> } =
  {
    classify: ClassificationEvaluator,
  };
