import type { AnyJob } from '../../compute/job.js';
import type { CatalogEntry } from '../../core/components/catalog.js';
import * as components from './index.js';
import { pairJob } from './pair-job.js';

/** The trainers of kernel machines. */
export const svmTraining: readonly CatalogEntry[] = Object.values(components);

/** The work that they share out to threads. */
export const svmJobs: readonly AnyJob[] = [pairJob];
