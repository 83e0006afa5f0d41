import type { Model } from '../core/model/model.js';
import type { Task } from '../core/tasks.js';
import {
  type ReproduceOptions,
  type Reproduction,
  reproduce as reproduceWith,
} from '../workflow/reproduce.js';
import { nodeCatalog } from './catalog.js';
import { withTemporaryStore } from './temporary-store.js';

/** Trains a model again from its provenance alone, reading its files or database again, and compares the two. */
export function reproduce<Input, T extends Task>(
  model: Model<Input, T>,
  options: ReproduceOptions = {},
): Promise<Reproduction<Input, T>> {
  return reproduceWith(model, { catalog: nodeCatalog(), withStore: withTemporaryStore, ...options });
}
