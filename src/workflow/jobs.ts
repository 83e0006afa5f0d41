import type { AnyJob } from '../compute/job.js';
import { featurizeJob } from '../core/data/featurize-job.js';
import { linearJobs } from '../learn/linear/training.js';

/** Every job that a worker thread can be given. */
export const jobs: readonly AnyJob[] = [
  // Reading
  featurizeJob,
  // Training
  ...linearJobs,
];
