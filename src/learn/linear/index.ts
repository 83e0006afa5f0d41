export { NaiveBayesTrainer } from '../bayes/naive-bayes-trainer.js';
export type { Optimiser } from '../optimisers/optimiser.js';
export { AdaGrad, Adam, RMSProp, SGD } from '../optimisers/optimisers.js';
export { LinearSGDTrainer } from './linear-sgd-trainer.js';
export { LinearSVMTrainer } from './linear-svm-trainer.js';
