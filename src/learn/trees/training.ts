import type { AnyJob } from '../../compute/job.js';
import type { CatalogEntry } from '../../core/components/catalog.js';
import { boostingJob } from './boosting/boosting-memory.js';
import { GradientBoostingTrainer } from './boosting/gradient-boosting-trainer.js';
import { forestJob } from './forest/forest-job.js';
import { CARTTrainer, ExtraTreesTrainer, RandomForestTrainer } from './forest/forest-trainers.js';
import { IsolationForestTrainer } from './isolation/isolation-forest-trainer.js';

/** The trainers of trees. */
export const treeTraining: readonly CatalogEntry[] = [
  CARTTrainer,
  RandomForestTrainer,
  ExtraTreesTrainer,
  GradientBoostingTrainer,
  IsolationForestTrainer,
];

/** The work that they share out to threads. */
export const treeJobs: readonly AnyJob[] = [forestJob, boostingJob];
