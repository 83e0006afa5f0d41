import { type Model, requireModel } from '../core/model/model.js';
import { quote, StemmaError } from '../errors/stemma-error.js';
import { CRFPredictor } from '../learn/crf/crf-predictor.js';
import { LinearPredictor } from '../learn/linear/linear-predictor.js';
import { type WeightedFeature, weighted } from './explanation.js';
import { readName } from './feature-names.js';
import { linearPredictorOf, readCentred } from './linear-weights.js';

/** The features that matter most to one label, tag or target. */
export interface TopFeatures {
  readonly label: string;
  readonly features: readonly WeightedFeature[];
}

/** Whether {@link topFeatures} applies to a model. */
export function hasWeights({ predictor }: Model): boolean {
  return predictor instanceof LinearPredictor || predictor instanceof CRFPredictor;
}

/**
 * For each label or tag of a linear model or CRF, the features that speak most for it. For a regression
 * target they are the strongest of either sign. Weights apply to values after the transformations.
 *
 * @example
 * for (const { label, features } of topFeatures(model, 5)) console.log(label, features.map(({ name }) => name));
 */
export function topFeatures(model: Model, count = 10): TopFeatures[] {
  requireModel(model, 'topFeatures');
  if (!Number.isInteger(count) || count < 1) {
    throw new StemmaError(
      'BAD_ARGUMENT',
      `The count must be a whole number of at least 1, not ${quote(count)}.`,
    );
  }
  const leaders = model.outputNames.map(() => new Leaders(count));
  visitWeights(model, (id, output, weight) => {
    leaders[output].offer(id, weight, model.task === 'regress' ? Math.abs(weight) : weight);
  });
  return model.outputNames.map((label, output) => ({
    label,
    features: leaders[output].ranked().map(({ id, weight }) => {
      const { name, column } = readName(model.space.featurizer, model.features.name(id));
      return weighted(column === undefined ? { name } : { name, column }, weight);
    }),
  }));
}

function visitWeights(model: Model, visit: (id: number, output: number, weight: number) => void): void {
  const { size } = model.features;
  if (model.predictor instanceof CRFPredictor) {
    const { offsets, labels, values } = model.predictor.weights;
    for (let id = 0; id < size; id++) {
      for (let entry = offsets[id]; entry < offsets[id + 1]; entry++) visit(id, labels[entry], values[entry]);
    }
    return;
  }
  const predictor = linearPredictorOf(model);
  const weights = new Float64Array(model.outputNames.length);
  for (let id = 0; id < size; id++) {
    readCentred(predictor, predictor.weights, id * weights.length, weights);
    for (let output = 0; output < weights.length; output++) visit(id, output, weights[output]);
  }
}

interface Leader {
  readonly id: number;
  readonly weight: number;
  readonly merit: number;
}

/** The entries of the highest merit above 0. It is cut back to size whenever it has doubled. */
class Leaders {
  readonly #entries: Leader[] = [];
  #bar = 0;

  constructor(private readonly size: number) {}

  offer(id: number, weight: number, merit: number): void {
    if (merit > this.#bar && this.#entries.push({ id, weight, merit }) >= 2 * this.size) {
      this.#bar = this.ranked()[this.size - 1].merit;
    }
  }

  ranked(): readonly Leader[] {
    this.#entries.sort((a, b) => b.merit - a.merit).splice(this.size);
    return this.#entries;
  }
}
