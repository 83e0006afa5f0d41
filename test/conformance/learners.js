// One row for each trainer, as `learner` in `train`. It runs for every task that the trainer has.
export const learners = [
  // Linear
  { type: 'linear-svm' },
  { type: 'linear-sgd' },
  { type: 'linear-sgd', optimiser: 'adam', batchSize: 8 },
  { type: 'naive-bayes' },
];
