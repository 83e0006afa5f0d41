import { MOST_NUMBERED_CLASSES } from '../columnar/infer/target.js';
import { Reading } from '../core/data/reading.js';
import type { RawOutput, Sample, Source } from '../core/data/source.js';
import type { Task } from '../core/tasks.js';
import { StemmaError } from '../errors/stemma-error.js';
import type { PlanRequest } from './plan.js';

/** The first samples of a source, for a look at what it holds. */
export async function firstBatch(source: Source): Promise<readonly Sample[]> {
  for await (const batch of source.read(new Reading({ skipBadRows: true }))) return batch;
  return [];
}

/** The task that was given, or else the one that the trainer or the first samples' own outputs suggest. */
export async function taskOfOutputs({ task, trainer, source, run }: PlanRequest): Promise<Task> {
  if (task) return task;
  const inferred =
    trainer?.tasks.length === 1 ? trainer.tasks[0] : (source.task ?? suggestedBy(await firstBatch(source)));
  run.note(`The task is ${inferred}.`);
  return inferred;
}

function suggestedBy(samples: readonly Sample[]): Task {
  const outputs = samples.flatMap(({ output }) => (output === undefined || output === null ? [] : [output]));
  if (samples.length > 0 && outputs.length === 0) {
    throw new StemmaError(
      'BAD_DATA',
      'The data has no labels. Give each example one (a folder for each label will do), or choose the task "cluster" or "anomaly".',
    );
  }
  const isSet = (output: RawOutput): boolean =>
    output instanceof Set || (Array.isArray(output) && output.length !== 1);
  if (outputs.some(isSet)) return 'multi-label';
  if (outputs.some((output) => typeof output === 'object' && !Array.isArray(output))) return 'regress';
  return areQuantities(outputs.filter((output) => typeof output === 'number')) ? 'regress' : 'classify';
}

/** Whole numbers are labels if there are few and they recur, or if they count up from 0 or 1 with few gaps. */
function areQuantities(numbers: readonly number[]): boolean {
  if (!numbers.every(Number.isInteger)) return true;
  const different = [...new Set(numbers)];
  const count = different.length;
  if (count <= 2 || (count <= MOST_NUMBERED_CLASSES && numbers.length >= 2 * count)) return false;
  // Where none recurs, nothing but an unbroken count of a few is left to show that they are labels.
  const end = numbers.length > count ? 2 * count : Math.min(count, MOST_NUMBERED_CLASSES) + 1;
  return !(
    different.some((number) => number <= 1) && different.every((number) => number >= -1 && number < end)
  );
}
