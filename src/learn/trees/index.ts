export { GradientBoostingTrainer } from './boosting/gradient-boosting-trainer.js';
export { CARTTrainer, ExtraTreesTrainer, RandomForestTrainer } from './forest/forest-trainers.js';
