import { FeatureMap } from '../../core/features/feature-map.js';
import { FeatureSpace } from '../../core/features/feature-space.js';
import { selectNames } from '../../core/features/select-names.js';
import { Model } from '../../core/model/model.js';
import type { Predictor } from '../../core/model/predictor.js';
import type { Task } from '../../core/tasks.js';
import { range } from '../../math/random.js';
import { CRFPredictor } from './crf-predictor.js';

/** A CRF model that has forgotten the features with no weight, whose names would be much of its file. */
export function withoutUnusedFeatures<Input, T extends Task>(model: Model<Input, T>): Model<Input, T> {
  const { space, provenance, predictor } = model;
  // Fitted transformations are laid out by feature id, and a feature without weights can still take part in a norm.
  if (!(predictor instanceof CRFPredictor) || space.transformers.length > 0) return model;
  const { offsets } = predictor.weights;
  const used = range(space.features.size).filter((feature) => offsets[feature + 1] > offsets[feature]);
  const newOffsets = new Int32Array(used.length + 1);
  for (let feature = 0; feature < used.length; feature++)
    newOffsets[feature + 1] = offsets[used[feature] + 1];
  const smaller = new CRFPredictor(
    predictor.outputNames,
    { ...predictor.weights, offsets: newOffsets },
    predictor,
  );
  return new Model({
    space: new FeatureSpace({ ...space, features: new FeatureMap(selectNames(space.features.table, used)) }),
    predictor: smaller as Predictor as Predictor<T>,
    provenance,
  });
}
