import type { AnyJob } from '../../compute/job.js';
import type { CatalogEntry } from '../../core/components/catalog.js';
import * as components from './index.js';
import { svmJob } from './svm-job.js';

/** The linear trainers and their optimisers. */
export const linearTraining: readonly CatalogEntry[] = Object.values(components);

/** The work that they share out to threads. */
export const linearJobs: readonly AnyJob[] = [svmJob];
