export { ElasticNetTrainer, LassoTrainer } from './elastic-net-trainer.js';
