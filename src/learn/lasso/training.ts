import type { AnyJob } from '../../compute/job.js';
import type { CatalogEntry } from '../../core/components/catalog.js';
import { elasticNetJob } from './elastic-net-job.js';
import * as components from './index.js';

/** The lasso and elastic net trainers. */
export const lassoTraining: readonly CatalogEntry[] = Object.values(components);

/** The work that they share out to threads. */
export const lassoJobs: readonly AnyJob[] = [elasticNetJob];
