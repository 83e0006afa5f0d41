// One row for each trainer, as `learner` in `train`. It runs for every task that the trainer has.
export const learners = [
  // Linear
  { type: 'linear-svm' },
  { type: 'linear-sgd' },
  { type: 'linear-sgd', optimiser: 'adam', batchSize: 8 },
  { type: 'naive-bayes' },
  { type: 'lasso' },
  { type: 'elastic-net' },
  // Clusters, kernels and labels
  { type: 'k-means', clusters: 3 },
  { type: 'k-means', clusters: 3, distance: 'l1', start: 'random' },
  { type: 'k-means', clusters: 3, distance: 'cosine' },
  { type: 'kernel-svm' },
  { type: 'kernel-svm', kernel: 'polynomial' },
  { type: 'one-class-svm' },
  { type: 'one-per-label' },
  // Trees
  { type: 'cart' },
  { type: 'random-forest', trees: 20 },
  { type: 'extra-trees', trees: 20 },
  { type: 'gradient-boosting', rounds: 40 },
  { type: 'isolation-forest', trees: 50 },
  // Tagging
  { type: 'crf' },
  { type: 'crf', optimiser: 'adam', margin: 1, l1: 0.01, l2: 0.01 },
];
