import type { Catalog } from '../core/components/catalog.js';
import { TextColumnSource } from '../core/data/text-column-source.js';
import { explainTraining } from '../explain/training.js';
import { formatComponents } from '../formats/training.js';
import { clusterTraining } from '../learn/cluster/training.js';
import { CRFTrainer } from '../learn/crf/crf-trainer.js';
import { GaussianAnomalySource, GaussianClusterSource } from '../learn/generators/index.js';
import { lassoTraining } from '../learn/lasso/training.js';
import { linearTraining } from '../learn/linear/training.js';
import { OnePerLabelTrainer } from '../learn/multi-label/index.js';
import { svmTraining } from '../learn/svm/training.js';
import { treeTraining } from '../learn/trees/training.js';
import { inferenceCatalog } from '../store/inference-catalog.js';
import { transformTraining } from '../transform/training.js';

/** Every built-in class that runs on any platform. */
export function portableCatalog(): Catalog {
  return inferenceCatalog().with([
    // Sources and formats
    TextColumnSource,
    GaussianClusterSource,
    GaussianAnomalySource,
    ...formatComponents,
    // Transformations
    ...transformTraining,
    // Trainers
    ...linearTraining,
    ...lassoTraining,
    ...clusterTraining,
    ...svmTraining,
    OnePerLabelTrainer,
    ...treeTraining,
    CRFTrainer,
    // Explainers
    ...explainTraining,
  ]);
}
