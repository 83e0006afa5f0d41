export { GradientBoostingTrainer } from './boosting/gradient-boosting-trainer.js';
export { type FeatureImportance, featureImportances } from './feature-importances.js';
export { CARTTrainer, ExtraTreesTrainer, RandomForestTrainer } from './forest/forest-trainers.js';
export { type FormatTreeOptions, formatTree } from './format-tree.js';
export { IsolationForestTrainer } from './isolation/isolation-forest-trainer.js';
