export { KernelSVMTrainer } from './kernel-svm-trainer.js';
export { OneClassSVMTrainer } from './one-class-svm-trainer.js';
