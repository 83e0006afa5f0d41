import { platform } from '#platform';
import { Run, type RunOptions } from '../../compute/run.js';
import { quote, quoteList, StemmaError } from '../../errors/stemma-error.js';
import { Component, type ComponentConfig } from '../components/component.js';
import type { OptionSet } from '../components/option.js';
import { Dataset } from '../data/dataset.js';
import type { Data } from '../data/memory-source.js';
import { isKnown } from '../data/outputs.js';
import { rowCount, type SparseRows } from '../data/sparse-rows.js';
import type { FeatureMap } from '../features/feature-map.js';
import type { FeatureSpace } from '../features/feature-space.js';
import type { DataProvenance, ModelProvenance } from '../provenance.js';
import { isSupervised, type Task } from '../tasks.js';
import { VERSION } from '../version.js';
import { Model } from './model.js';
import type { Predictor } from './predictor.js';

/** Options of {@link Trainer.train}. */
export interface TrainerOptions<Input, T extends Task> extends RunOptions {
  /** Held-out data, for trainers that stop once it no longer improves. */
  readonly validation?: Data<Input> | Dataset<Input, T>;
}

/**
 * Makes models for one or more tasks. A trainer is immutable: the same data gives the same model, bit for
 * bit, on every call and with any number of threads.
 */
export abstract class Trainer<
  T extends Task = Task,
  Set extends OptionSet = OptionSet,
> extends Component<Set> {
  static readonly kind = 'trainer';

  abstract readonly tasks: readonly T[];

  /** Whether features should be on one scale. Default recipes then standardise numbers and fill in gaps. */
  get needsScaling(): boolean {
    return true;
  }

  /** Whether {@link fit} can learn from missing values (NaN). */
  get acceptsMissing(): boolean {
    return false;
  }

  /**
   * Learns from data that `train` has checked. Call `train`; implement this.
   *
   * @param validation Mapped onto the features and labels of `data`.
   */
  abstract fit(data: Dataset<unknown, T>, run: Run, validation?: Dataset<unknown, T>): Promise<Predictor<T>>;

  /** Trains a model. */
  async train<Input, DataTask extends T>(
    data: Dataset<Input, DataTask>,
    options: TrainerOptions<NoInfer<Input>, DataTask> = {},
  ): Promise<Model<Input, DataTask>> {
    const run = new Run(options);
    run.signal?.throwIfAborted();
    this.#check(data);
    const validation =
      options.validation && (await Dataset.like(data, options.validation, { ...run, requireOutputs: true }));
    const predictor = (await this.fit(data, run, validation)) as Predictor<DataTask>;
    run.signal?.throwIfAborted();
    const made = recordTraining(data.task, data.space, data.provenance, this.toJSON());
    const provenance = validation ? { ...made, validation: validation.provenance } : made;
    return this.compact(new Model({ space: data.space, predictor, provenance }));
  }

  /** @internal Lets a trainer make the finished model smaller, as by forgetting features that it does not use. */
  compact<Input, DataTask extends Task>(model: Model<Input, DataTask>): Model<Input, DataTask> {
    return model;
  }

  #check(data: Dataset<unknown, T>): void {
    if (!(data instanceof Dataset)) {
      throw new StemmaError(
        'BAD_ARGUMENT',
        'A trainer takes a Dataset. Make one with "await Dataset.from(data, featurizer)".',
      );
    }
    if (!this.tasks.includes(data.task)) {
      throw new StemmaError(
        'BAD_OPTION',
        `The trainer ${quote(this.type)} is for ${quoteList(this.tasks)}, not ${quote(data.task)}.`,
      );
    }
    checkExamples(data);
    if (!this.acceptsMissing) refuseMissing(data.examples.rows, data.features);
  }
}

/** Refuses data that nothing can be learned from. */
export function checkExamples(data: Dataset): void {
  const problem = findProblem(data);
  if (problem) throw new StemmaError('BAD_DATA', problem);
}

/** Refuses rows that have missing values. */
export function refuseMissing({ indices, values }: SparseRows, features: FeatureMap): void {
  for (let entry = 0; entry < values.length; entry++) {
    if (!Number.isNaN(values[entry])) continue;
    throw new StemmaError(
      'BAD_DATA',
      `The feature ${quote(features.name(indices[entry]))} has missing values, which this trainer cannot use. Add an "impute" transformation.`,
    );
  }
}

function findProblem({ task, size, features, examples }: Dataset): string | undefined {
  const { rows, outputs, weights, sequences } = examples;
  if (size === 0) return 'There are no examples to train on.';
  if (rowCount(rows) === 0)
    return `All ${size} sequences are empty, from sequence 1 on, so there is nothing to train on.`;
  if (features.size === 0)
    return `None of the ${size} examples has any feature, so there is nothing to train on.`;
  if (!weights.some((weight) => weight > 0))
    return 'Every example has a weight of 0, so there is nothing to train on.';
  if (isSupervised(task)) {
    for (let row = 0; row < rowCount(rows); row++) {
      if (isKnown(outputs, row)) continue;
      return `Example ${sequences ? sequences.findIndex((start) => start > row) : row + 1} has no output to learn from.`;
    }
  }
  if (task === 'classify' && outputs.names.length < 2) {
    return `Every example has the label ${quote(outputs.names[0])}. A classifier needs at least two labels.`;
  }
  return undefined;
}

/** The provenance of a model that is made now. */
export function recordTraining(
  task: Task,
  space: FeatureSpace,
  data: DataProvenance,
  trainer: ComponentConfig,
): ModelProvenance {
  return {
    task,
    data,
    featurizer: space.featurizer.toJSON(),
    transformations: space.transformations,
    trainer,
    versions: { stemma: VERSION, runtime: platform.runtime },
    trainedAt: new Date().toISOString(),
  };
}
