import type { AnyJob } from '../compute/job.js';
import { featurizeJob } from '../core/data/featurize-job.js';
import { clusterJobs } from '../learn/cluster/training.js';
import { lassoJobs } from '../learn/lasso/training.js';
import { linearJobs } from '../learn/linear/training.js';
import { svmJobs } from '../learn/svm/training.js';
import { treeJobs } from '../learn/trees/training.js';
import { foldJob } from './selection/fold-job.js';

/** Every job that a worker thread can be given. */
export const jobs: readonly AnyJob[] = [
  // Reading
  featurizeJob,
  // Training
  ...linearJobs,
  ...lassoJobs,
  ...clusterJobs,
  ...svmJobs,
  ...treeJobs,
  // Choosing a model
  foldJob,
];
