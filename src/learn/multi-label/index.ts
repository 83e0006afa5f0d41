export { OnePerLabelTrainer } from './one-per-label-trainer.js';
