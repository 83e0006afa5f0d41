import { Model } from '../core/model/model.js';
import { quote, StemmaError } from '../errors/stemma-error.js';
import { LinearPredictor } from '../learn/linear/linear-predictor.js';

/** The predictor of a linear model. Any other model is refused. */
export function linearPredictorOf(model: Model): LinearPredictor {
  if (model?.predictor instanceof LinearPredictor) return model.predictor;
  const found = model instanceof Model ? `one from ${quote(model.provenance.trainer.type)}` : quote(model);
  throw new StemmaError(
    'UNSUPPORTED',
    `Only a linear model has exact weights, not ${found}. Explain it by LIME.`,
  );
}

/**
 * Copies one number for each output, from `values[start]` on. Those of a classifier are centred on their mean:
 * adding the same to every label changes no probability, so only the differences mean anything.
 */
export function readCentred(
  { task }: LinearPredictor,
  values: ArrayLike<number>,
  start: number,
  into: Float64Array,
): Float64Array {
  let sum = 0;
  for (let output = 0; output < into.length; output++) sum += values[start + output];
  const centre = task === 'classify' ? sum / into.length : 0;
  for (let output = 0; output < into.length; output++) into[output] = values[start + output] - centre;
  return into;
}
