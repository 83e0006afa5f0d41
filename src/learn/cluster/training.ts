import type { AnyJob } from '../../compute/job.js';
import type { CatalogEntry } from '../../core/components/catalog.js';
import { distanceJob } from './distance-crew.js';
import { KMeansTrainer } from './k-means-trainer.js';

/** The clustering trainers. */
export const clusterTraining: readonly CatalogEntry[] = [KMeansTrainer];

/** The work that they share out to threads. */
export const clusterJobs: readonly AnyJob[] = [distanceJob];
