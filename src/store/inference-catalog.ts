import { columnarInference } from '../columnar/inference.js';
import { Catalog } from '../core/components/catalog.js';
import { JoinedFeaturizer } from '../core/features/joined-featurizer.js';
import { clusterInference } from '../learn/cluster/inference.js';
import { CRFPredictor } from '../learn/crf/crf-predictor.js';
import { LinearPredictor } from '../learn/linear/linear-predictor.js';
import { PackedLinearPredictor } from '../learn/linear/packed-predictor.js';
import { PerLabelPredictor } from '../learn/multi-label/per-label-predictor.js';
import { svmInference } from '../learn/svm/inference.js';
import { treeInference } from '../learn/trees/inference.js';
import { sequenceInference } from '../sequence/inference.js';
import { textInference } from '../text/inference.js';
import { transformInference } from '../transform/inference.js';

/** The built-in classes that a saved model can name. It holds no trainer, so that browser bundles stay small. */
export function inferenceCatalog(): Catalog {
  return new Catalog([
    // Featurizers
    JoinedFeaturizer,
    ...textInference,
    ...sequenceInference,
    ...columnarInference,
    // Transformers
    ...transformInference,
    // Predictors
    LinearPredictor,
    PackedLinearPredictor,
    PerLabelPredictor,
    ...clusterInference,
    ...svmInference,
    ...treeInference,
    CRFPredictor,
  ]);
}
