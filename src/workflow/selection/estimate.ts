import { Run, type RunOptions } from '../../compute/run.js';
import type { Dataset } from '../../core/data/dataset.js';
import { countLabels, type LabelOutputs } from '../../core/data/outputs.js';
import { rowCount } from '../../core/data/sparse-rows.js';
import { messageOf, quote, StemmaError } from '../../errors/stemma-error.js';
import type { ClassificationMetrics } from '../../evaluate/classification-evaluation.js';
import { formatFigure } from '../../evaluate/evaluation.js';
import { argmax } from '../../math/elementary.js';
import type { CrossValidation } from './cross-validation.js';
import { dealtFolds, type Folds, holdout } from './folds.js';
import { type Learning, scorePlans } from './score-plans.js';
import { DEFAULT_FOLDS, DEFAULT_SEED } from './splitter.js';
import { strataOf, stratifiesByDefault } from './strata.js';

const FEWEST_EXAMPLES = 2 * DEFAULT_FOLDS;

/** From this many rows or tokens, a fifth of them measures an accuracy to about 0.01, and one training is enough. */
const HOLDOUT_ROWS = 5000;
const HOLDOUT_SHARE = 0.2;

/** A sample of this size stands in for larger data, so that the estimate costs a small part of the training. */
const MOST_EXAMPLES = 125_000;

/**
 * How well a plan is likely to do on new data, by cross-validation on a small dataset and by a holdout on a
 * large one. It comes unasked, so where it cannot be had there is a note and no error.
 *
 * @param data Untransformed.
 */
export async function estimateQuality(
  data: Dataset,
  plan: Learning,
  options: RunOptions & { readonly seed?: number },
): Promise<CrossValidation | undefined> {
  const run = new Run(options);
  if (data.size < FEWEST_EXAMPLES) {
    run.note(`There is no estimate of the model's quality: that takes ${FEWEST_EXAMPLES} examples.`);
    return undefined;
  }
  try {
    const [result] = await scorePlans(data, foldsBySize(data, options.seed ?? DEFAULT_SEED), [plan], run);
    if (result instanceof StemmaError) throw result;
    if (data.task === 'classify') warnOfGuessing(data.examples.outputs as LabelOutputs, result, run);
    return result;
  } catch (error) {
    run.signal?.throwIfAborted();
    run.note(
      `There is no estimate of the model's quality, as training on a part of the data failed. ${messageOf(error)}`,
    );
    return undefined;
  }
}

/** A model must avoid this share of the errors of a constant answer for its accuracy to mean much. */
const LEAST_GAIN = 0.2;

/** Above this share for one label, accuracy hides how the others fare. */
const DOMINANT_SHARE = 0.8;

function warnOfGuessing(outputs: LabelOutputs, { metrics }: CrossValidation, run: Run): void {
  const counts = countLabels(outputs);
  const commonest = argmax(counts);
  const share = counts[commonest] / outputs.ids.length;
  const { accuracy } = metrics as ClassificationMetrics;
  const dominant = share > DOMINANT_SHARE;
  if (accuracy - share > (dominant ? LEAST_GAIN * (1 - share) : 0)) return;
  const advice = dominant
    ? 'Judge the model by macroF1 or auc. If the rare labels matter, add --set balanced=true.'
    : 'The model does no better, so it needs more examples or other features.';
  run.warn(
    `Always answering ${quote(outputs.names[commonest])} would have an accuracy of ${formatFigure(share)}. ${advice}`,
  );
}

function foldsBySize(data: Dataset, seed: number): Folds {
  const strata = stratifiesByDefault(data.task) ? strataOf(data) : undefined;
  return rowCount(data.examples.rows) < HOLDOUT_ROWS
    ? dealtFolds(data.size, DEFAULT_FOLDS, seed, strata)
    : holdout(data.size, HOLDOUT_SHARE, MOST_EXAMPLES, seed, strata);
}
