import { columnarInference } from '../columnar/inference.js';
import { Catalog } from '../core/components/catalog.js';
import { JoinedFeaturizer } from '../core/features/joined-featurizer.js';
import { LinearPredictor } from '../learn/linear/linear-predictor.js';
import { PackedLinearPredictor } from '../learn/linear/packed-predictor.js';
import { PerLabelPredictor } from '../learn/multi-label/per-label-predictor.js';
import { textInference } from '../text/inference.js';
import { transformInference } from '../transform/inference.js';

/** The built-in classes that a saved linear model of texts or tables can name. */
export function linearCatalog(): Catalog {
  return new Catalog([
    // Featurizers
    JoinedFeaturizer,
    ...textInference,
    ...columnarInference,
    // Transformers
    ...transformInference,
    // Predictors
    LinearPredictor,
    PackedLinearPredictor,
    PerLabelPredictor,
  ]);
}
