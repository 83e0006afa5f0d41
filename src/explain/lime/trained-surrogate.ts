import type { Run } from '../../compute/run.js';
import { wrongOption } from '../../core/components/validation.js';
import { Dataset } from '../../core/data/dataset.js';
import type { FeatureSink } from '../../core/features/feature-sink.js';
import { Featurizer } from '../../core/features/featurizer.js';
import type { Trainer } from '../../core/model/trainer.js';
import { quote } from '../../errors/stemma-error.js';
import { LinearPredictor } from '../../learn/linear/linear-predictor.js';
import { range } from '../../math/random.js';
import { strongest } from '../explanation.js';
import type { Observations } from './observe.js';
import type { Term } from './surrogate.js';

/** Gives a sample a feature for each candidate that it lacks, named by the candidate's position. */
class LackFeaturizer extends Featurizer<readonly number[]> {
  static readonly definition = { type: 'lime-sample', help: 'The features that a sample of LIME lacks.' };

  featurize(lacking: readonly number[], sink: FeatureSink): void {
    for (const position of lacking) sink.add(String(position));
  }
}

/** Fits each output with a trainer of linear regression models, and keeps the `most` strongest weights. */
export async function trainSurrogates(
  trainer: Trainer,
  { lacking, weights, scores }: Observations,
  most: number,
  run: Run,
): Promise<Term[][]> {
  const positions = [...range(lacking.width)];
  const samples = Array.from(weights, (weight, sample) => ({
    input: positions.filter((position) => lacking.at(sample, position)),
    output: Object.fromEntries(scores.map((column, output) => [output, column[sample]])),
    weight: weight * weights.length,
  }));
  const data = await Dataset.from(samples, new LackFeaturizer(), { ...run.quiet(), task: 'regress' });
  const { predictor, features, outputNames } = await trainer.train(data, run.quiet());
  if (!(predictor instanceof LinearPredictor)) {
    throw wrongOption('explanationTrainer', `${quote(trainer.type)} does not make a linear model.`);
  }
  return scores.map((_, output) => {
    const column = outputNames.indexOf(String(output));
    const terms = Array.from(features, (name, id) => ({
      position: Number(name),
      weight: -predictor.weights[id * scores.length + column],
    }));
    return strongest(terms, most);
  });
}
