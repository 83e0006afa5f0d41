import type { Model } from '../../core/model/model.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import { CRFParameters } from './crf-parameters.js';
import { CRFPredictor } from './crf-predictor.js';
import { type CRFWeights, MOST_TAGS } from './crf-weights.js';

/** A model's predictor, once it is known to be a CRF. */
export function crfOf({ predictor, provenance }: Pick<Model, 'predictor' | 'provenance'>): CRFPredictor {
  if (predictor instanceof CRFPredictor) return predictor;
  throw new StemmaError(
    'UNSUPPORTED',
    `This needs a CRF, and the model is a ${quote(provenance.trainer.type)}.`,
  );
}

/** A dense copy of a CRF model's weights. Ids are positions in `model.features` and `model.outputNames`. */
export function crfParametersOf<Input>(model: Model<Input, 'tag'>): CRFParameters {
  const { biases, transitions, offsets, labels, values } = crfOf(model).weights;
  const featureCount = offsets.length - 1;
  const parameters = new CRFParameters({ featureCount, labelCount: biases.length });
  const [biasVector, featureLabel, labelLabel] = parameters.get();
  biasVector.values.set(biases);
  labelLabel.values.set(transitions);
  for (let feature = 0; feature < featureCount; feature++) {
    for (let weight = offsets[feature]; weight < offsets[feature + 1]; weight++) {
      featureLabel.values[labels[weight] * featureCount + feature] = values[weight];
    }
  }
  return parameters;
}

/** An exact copy of parameters, as a {@link CRFPredictor} takes them. */
export function weightsOf(parameters: CRFParameters): CRFWeights {
  const { featureCount, labelCount } = parameters;
  if (labelCount > MOST_TAGS) {
    throw new StemmaError('LIMIT', `The CRF has ${labelCount} labels, and a model can have ${MOST_TAGS}.`);
  }
  const [biases, featureLabel, labelLabel] = parameters.get();
  const count = featureLabel.values.reduce((sum, value) => sum + (value === 0 ? 0 : 1), 0);
  const offsets = new Int32Array(featureCount + 1);
  const [labels, values] = [new Uint16Array(count), new Float64Array(count)];
  for (let feature = 0, next = 0; feature < featureCount; feature++) {
    for (let label = 0; label < labelCount; label++) {
      const value = featureLabel.values[label * featureCount + feature];
      if (value === 0) continue;
      labels[next] = label;
      values[next++] = value;
    }
    offsets[feature + 1] = next;
  }
  return { biases: biases.values.slice(), transitions: labelLabel.values.slice(), offsets, labels, values };
}
