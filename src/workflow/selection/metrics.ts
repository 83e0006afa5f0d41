import { wrongOption } from '../../core/components/validation.js';
import { suggest } from '../../core/suggest.js';
import type { Task } from '../../core/tasks.js';
import { quote } from '../../errors/stemma-error.js';
import type { EvaluationOf } from '../../evaluate/evaluators.js';

type MetricOf<T extends Task> = keyof EvaluationOf<T>['metrics'];

/** The figures that can rank each task's models. The first that the data defines is the default. */
const RANKING: { readonly [T in Task]: readonly MetricOf<T>[] } = {
  classify: [
    ...(['accuracy', 'macroF1', 'auc', 'logLoss', 'calibrationError', 'balancedErrorRate'] as const),
    ...(['macroPrecision', 'macroRecall', 'microPrecision', 'microRecall', 'microF1'] as const),
  ],
  'multi-label': [
    ...(['microF1', 'macroF1', 'jaccard', 'accuracy', 'hammingLoss'] as const),
    ...(['macroPrecision', 'macroRecall', 'microPrecision', 'microRecall'] as const),
  ],
  regress: ['rmse', 'mae', 'r2', 'explainedVariance'],
  tag: [
    ...(['spanF1', 'accuracy', 'spanPrecision', 'spanRecall', 'macroSpanF1'] as const),
    ...(['strictSpanF1', 'strictSpanPrecision', 'strictSpanRecall'] as const),
  ],
  cluster: ['ami', 'silhouette', 'nmi', 'meanDistance'],
  anomaly: ['auc', 'f1', 'precision', 'recall'],
};

const LOSSES = [
  'logLoss',
  'calibrationError',
  'balancedErrorRate',
  'hammingLoss',
  'rmse',
  'mae',
  'meanDistance',
];

/** The figures that compare clusters or anomalies with known labels. */
const NEED_LABELS = ['ami', 'nmi', 'auc', 'f1', 'precision', 'recall'];

/** The few figures that sum up a model of each task. */
export const HEADLINES: { readonly [T in Task]: readonly (MetricOf<T> & string)[] } = {
  classify: ['accuracy', 'macroF1', 'auc', 'logLoss'],
  'multi-label': ['microF1', 'macroF1', 'jaccard'],
  regress: ['rmse', 'mae', 'r2'],
  tag: ['spanF1', 'accuracy'],
  cluster: ['silhouette', 'ami'],
  anomaly: ['auc', 'f1', 'flaggedShare'],
};

/** Whether less of a figure is better. */
export function isLoss(metric: string): boolean {
  return LOSSES.includes(metric);
}

/** The figure to rank by: the one that was asked for, if the data can give it, or else the task's usual one. */
export function chooseMetric(asked: string | undefined, task: Task, labelled: boolean): string {
  const known = RANKING[task] as readonly string[];
  const metric = asked === undefined ? undefined : known.find((name) => fold(name) === fold(String(asked)));
  if (asked !== undefined && !metric)
    throw wrongOption(
      'metric',
      `${quote(asked)} does not rank models of the task ${task}. ${suggest(String(asked), known)}`,
    );
  const usable = known.filter((name) => labelled || !NEED_LABELS.includes(name));
  if (usable.includes(metric ?? usable[0])) return metric ?? usable[0];
  throw wrongOption(
    'metric',
    `${quote(metric ?? known[0])} needs examples with known labels. Name their column (--target).`,
  );
}

/** So that `macro-f1` and `RMSE` are understood. */
function fold(name: string): string {
  return name.toLowerCase().replace(/[-_]/g, '');
}
