import { RowProcessor } from '../columnar/row-processor.js';
import type { RunOptions } from '../compute/run.js';
import { requireInstance } from '../core/components/component.js';
import { type GivenOptions, option } from '../core/components/option.js';
import { readOptions } from '../core/components/validation.js';
import type { Row } from '../core/data/row.js';
import { Model } from '../core/model/model.js';
import { LinearPredictor } from '../learn/linear/linear-predictor.js';
import { LinearContributions } from './contributions.js';
import type { Explanation } from './explanation.js';
import { LIMEFeatures } from './lime/lime-features.js';
import { LIMETable } from './lime/lime-table.js';
import { LIMEText, wordOptions } from './lime/lime-text.js';
import { type Classifier, rowPredictorOf } from './scorer.js';

const options = { ...wordOptions, method: option.choice(['lime', 'exact'], { optional: true }) };

/** Options of {@link explain}: those of `LIMEText`, and the `method` if it is not to be chosen for you. */
export type ExplainOptions = GivenOptions<typeof options> & RunOptions;

/**
 * Explains one prediction of a model, or of any function that classifies text. Texts and rows are explained by
 * LIME, in terms of their words and cells. Other inputs get exact contributions if the model is linear, and
 * otherwise LIME over their features.
 *
 * @example
 * const { label, features } = await explain(model, 'Win a free cruise!');
 * // features[0] is { name: 'free', weight: 0.41, start: 6, end: 10 }
 */
export async function explain<Input>(
  model: Model<Input> | Classifier<Input>,
  input: NoInfer<Input>,
  { signal, onProgress, onNote, threads, ...given }: ExplainOptions = {},
): Promise<Explanation> {
  const run = { signal, onProgress, onNote, threads };
  readOptions(options, given, 'explain', requireInstance);
  const { method, ...forWords } = given;
  const { tokenizer, groupWords, ...forFeatures } = forWords;
  const exactly = (): Promise<Explanation> =>
    new LinearContributions({ features: given.features, labels: given.labels }).explain(
      model as Model,
      input,
      run,
    );

  if (model instanceof Model) rowPredictorOf(model);
  if (method === 'exact') return exactly();
  if (typeof input === 'string' || !(model instanceof Model) || model.space.featurizer.inputKind === 'text') {
    return new LIMEText(forWords).explain(model as Classifier<string>, input as string, run);
  }
  if (model.space.featurizer instanceof RowProcessor) {
    return new LIMETable(forWords).explain(model as Model, input as Row, run);
  }
  if (method === undefined && model.predictor instanceof LinearPredictor) return exactly();
  return new LIMEFeatures(forFeatures).explain(model as Model, input, run);
}
