import { readFile } from 'node:fs/promises';
import { requireInstance } from '../core/components/component.js';
import { option } from '../core/components/option.js';
import { readOptions } from '../core/components/validation.js';
import { MemorySource } from '../core/data/memory-source.js';
import type { Source } from '../core/data/source.js';
import type { Model } from '../core/model/model.js';
import type { Task } from '../core/tasks.js';
import { type CheckpointPlace, Checkpoints } from '../workflow/incremental/checkpoint.js';
import { hashRequest } from '../workflow/incremental/checkpoint-origin.js';
import { trainInWindows } from '../workflow/incremental/train-in-windows.js';
import {
  planContinuation,
  planStreaming,
  type StreamPlanningOptions,
  type WindowPlan,
} from '../workflow/incremental/window-plan.js';
import { checkPlanningOptions, trainingSource } from '../workflow/plan-training.js';
import { catalogOf } from '../workflow/recipe.js';
import type { InputOf } from '../workflow/train.js';
import { nodeCatalog } from './catalog.js';
import { checkWritable, writeFileSafely } from './files.js';
import { platform } from './platform.js';
import { unreadable } from './sources/file-bytes.js';
import { withTemporaryStore } from './temporary-store.js';

/** Options of {@link trainStreaming}. */
export interface StreamingOptions<T extends Task = Task> extends StreamPlanningOptions {
  readonly task?: T;
  /** A linear model to train further, as `continueTraining` does. */
  readonly from?: Model<never, T>;
  /** A file that holds the progress. If it is there, training resumes from it. Delete it once the model is saved. */
  readonly checkpoint?: string;
  /** The least time between two checkpoints. Default 30. */
  readonly checkpointSeconds?: number;
}

const checkpointOptions = {
  checkpoint: option.string({ optional: true }),
  checkpointSeconds: option.number({ default: 30, min: 0 }),
};

/** Each thread has a table of its own of the features, and more threads than this would only wait for the reader. */
const MOST_DEFAULT_THREADS = 3;

/**
 * Trains a linear model on data of any size, in memory that depends on the model alone. Words are hashed,
 * and the featurized examples wait in a temporary file.
 *
 * @example
 * const model = await trainStreaming(await openData('reviews.txt.gz'), { checkpoint: 'reviews.checkpoint' });
 */
export async function trainStreaming<Item, T extends Task = 'classify'>(
  data: Source<Item> | Iterable<Item> | AsyncIterable<Item>,
  given: StreamingOptions<T> = {},
): Promise<Model<InputOf<Item, T>, T>> {
  checkPlanningOptions('trainStreaming', given, ['from', 'hashDimension', ...Object.keys(checkpointOptions)]);
  const options = { catalog: nodeCatalog(), ...given };
  const source = trainingSource(data);
  const plan = await planWindows(source, options);
  if (source instanceof MemorySource) source.expectLastPass();
  return (await streamByPlan(source, plan, options)) as Model<InputOf<Item, T>, T>;
}

/** @internal */
export async function planWindows(source: Source, options: StreamingOptions): Promise<WindowPlan> {
  return options.from ? planContinuation(options.from as Model, options) : planStreaming(source, options);
}

/** @internal */
export async function streamByPlan(
  source: Source,
  plan: WindowPlan,
  options: StreamingOptions,
): Promise<Model> {
  const {
    checkpoint,
    checkpointSeconds,
    threads = Math.min(platform.threads, MOST_DEFAULT_THREADS),
  } = options;
  const own = readOptions(
    checkpointOptions,
    { checkpoint, checkpointSeconds },
    'trainStreaming',
    requireInstance,
  );
  const place =
    checkpoint === undefined ? undefined : checkpointFile(checkpoint, own.checkpointSeconds as number);
  const checkpoints = place && new Checkpoints(place, hashRequest(options), catalogOf(options));
  return withTemporaryStore((store) =>
    trainInWindows(source, plan, { ...options, threads, store, checkpoints }),
  );
}

function checkpointFile(file: string, seconds: number): CheckpointPlace {
  checkWritable(file);
  return {
    file,
    seconds,
    write: (pieces) => writeFileSafely(file, pieces),
    read: () =>
      readFile(file).catch((error: NodeJS.ErrnoException) => {
        if (error.code === 'ENOENT') return undefined;
        throw unreadable(file, error);
      }),
  };
}
