import type { Catalog } from '../core/components/catalog.js';
import { clusterInference } from '../learn/cluster/inference.js';
import { CRFPredictor } from '../learn/crf/crf-predictor.js';
import { svmInference } from '../learn/svm/inference.js';
import { treeInference } from '../learn/trees/inference.js';
import { sequenceInference } from '../sequence/inference.js';
import { linearCatalog } from './linear-catalog.js';

/** The built-in classes that a saved model can name. It holds no trainer, so that browser bundles stay small. */
export function inferenceCatalog(): Catalog {
  return linearCatalog().with([
    ...sequenceInference,
    ...clusterInference,
    ...svmInference,
    ...treeInference,
    CRFPredictor,
  ]);
}
