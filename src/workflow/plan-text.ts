import { isDetector, type Needs } from '../columnar/infer/choose-column.js';
import { Reading } from '../core/data/reading.js';
import type { Sample, Source } from '../core/data/source.js';
import type { Featurizer } from '../core/features/featurizer.js';
import type { Transformation } from '../core/features/transformation.js';
import type { Task } from '../core/tasks.js';
import { StemmaError } from '../errors/stemma-error.js';
import { CasingPreprocessor } from '../text/preprocessors/casing-preprocessor.js';
import { UnicodePreprocessor } from '../text/preprocessors/unicode-preprocessor.js';
import { TokenPipeline } from '../text/token-pipeline.js';
import { UnitTextFeaturizer } from '../text/unit-text-featurizer.js';
import {
  IDFTransformation,
  L2NormTransformation,
  SublinearTransformation,
} from '../transform/count-transformations.js';
import { NoveltyIDFTransformation } from '../transform/novelty-idf.js';
import { defaultTrainer } from './default-trainer.js';
import type { Plan, PlanRequest } from './plan.js';

/** Counts of words, whatever their case or Unicode form. */
export function defaultTextPipeline(ngram = 1): TokenPipeline {
  return new TokenPipeline({ ngram, preprocessors: [new UnicodePreprocessor(), new CasingPreprocessor()] });
}

/** Whether the words that a learner never saw are evidence to it. Trees have no feature to split on for those. */
function heedsUnseenWords(needs: Needs): boolean {
  return isDetector(needs) && needs.needsScaling;
}

/** The featurizer of counts that {@link tfIdf} expects. */
export function countsFor(needs: Needs, pipeline: Featurizer<string>): Featurizer<string> {
  return heedsUnseenWords(needs) ? new UnitTextFeaturizer({ pipeline }) : pipeline;
}

/** Sublinear TF-IDF of unit length, for the features whose names match a pattern or else for all. */
export function tfIdf(needs: Needs, features?: string): Transformation[] {
  if (heedsUnseenWords(needs)) return [new NoveltyIDFTransformation({ features })];
  return [
    new SublinearTransformation({ features }),
    new IDFTransformation({ features }),
    new L2NormTransformation({ features }),
  ];
}

/** The default recipe for texts: TF-IDF, and for labels the linear SVM. */
export async function planText(request: PlanRequest): Promise<Plan> {
  const task = await taskOfOutputs(request);
  if (task === 'tag') {
    throw new StemmaError(
      'BAD_DATA',
      'Tagging needs tokens with their tags, as in a CoNLL file, and this data is plain text.',
    );
  }
  const trainer =
    request.trainer ??
    (await defaultTrainer({ task, mostlyText: true, onlyText: true, source: request.source }));
  const featurizer = countsFor(trainer, defaultTextPipeline(request.ngram));
  return { task, featurizer, transformations: tfIdf(trainer), trainer };
}

/** The task that was given, or else the one that the trainer or the first samples' own outputs suggest. */
export async function taskOfOutputs({ task, trainer, source, run }: PlanRequest): Promise<Task> {
  if (task) return task;
  const inferred =
    trainer?.tasks.length === 1 ? trainer.tasks[0] : (source.task ?? suggestedBy(await firstBatch(source)));
  run.note(`The task is ${inferred}.`);
  return inferred;
}

/** The first samples of a source, for a look at what it holds. */
export async function firstBatch(source: Source): Promise<readonly Sample[]> {
  for await (const batch of source.read(new Reading({ skipBadRows: true }))) return batch;
  return [];
}

function suggestedBy(samples: readonly Sample[]): Task {
  const outputs = samples.flatMap(({ output }) => (output === undefined || output === null ? [] : [output]));
  if (samples.length > 0 && outputs.length === 0) {
    throw new StemmaError(
      'BAD_DATA',
      'The data has no labels. Give each example one (a folder for each label will do), or choose the task "cluster" or "anomaly".',
    );
  }
  if (outputs.some((output) => Array.isArray(output) && output.length !== 1)) return 'multi-label';
  const isQuantity = (output: unknown): boolean =>
    typeof output === 'number'
      ? !Number.isInteger(output)
      : typeof output === 'object' && !Array.isArray(output);
  return outputs.some(isQuantity) ? 'regress' : 'classify';
}
