// What the importers of other libraries' models share.
import { ExactFieldProcessor } from '../columnar/fields/exact-field.js';
import { NumberFieldProcessor } from '../columnar/fields/number-field.js';
import {
  LabelResponseProcessor,
  MultiLabelResponseProcessor,
} from '../columnar/responses/label-responses.js';
import { RegressionResponseProcessor } from '../columnar/responses/number-responses.js';
import type { ResponseProcessor } from '../columnar/responses/response-processor.js';
import { RowProcessor } from '../columnar/row-processor.js';
import { Run } from '../compute/run.js';
import { requireInstance } from '../core/components/component.js';
import { pinned } from '../core/components/pin.js';
import { Dataset } from '../core/data/dataset.js';
import type { Data } from '../core/data/memory-source.js';
import type { ReadOptions } from '../core/data/reading.js';
import { FeatureMap } from '../core/features/feature-map.js';
import { FeatureSpace } from '../core/features/feature-space.js';
import type { Featurizer } from '../core/features/featurizer.js';
import { Model } from '../core/model/model.js';
import type { Predictor } from '../core/model/predictor.js';
import { recordTraining } from '../core/model/trainer.js';
import type { ModelProvenance } from '../core/provenance.js';
import type { Task } from '../core/tasks.js';
import { quote, quoteList, StemmaError } from '../errors/stemma-error.js';

/** The options of every importer. */
export interface ImportOptions<Input = unknown, T extends Task = Task> extends ReadOptions {
  /** The task that the model must have. It types the model's predictions. */
  readonly task?: T;
  /** The column, or columns, of a table that hold the right answers. Evaluating on a table needs it. */
  readonly target?: string | readonly string[];
  /** Data like the model's training data. The model keeps a summary of it, from which explanations draw. */
  readonly data?: Data<Input>;
  /** Makes the model's features, under the names that the model has for them, from your raw input. */
  readonly featurizer?: Featurizer<Input>;
}

/** How an imported model gets its features: a featurizer, and that featurizer's name for each feature id. */
export interface InputPlan {
  readonly featurizer: Featurizer;
  readonly features: readonly string[];
}

/** The columns that a model reads, in order, and what each holds. */
export type TableColumns = ReadonlyMap<string, 'number' | 'category'>;

/** What is known of how another library made a model. */
export interface Origin extends Pick<ModelProvenance, 'trainer' | 'imported' | 'trainedAt'> {
  readonly examples: number;
}

/** The target columns that the options name, if any. */
export function targetsOf({ target }: Pick<ImportOptions, 'target'>): readonly string[] | undefined {
  return typeof target === 'string' ? [target] : target;
}

/** Reads rows into the features `column@value` and `column@category`. */
export function tableFeaturizer(
  columns: TableColumns,
  task: Task,
  targets: readonly string[] = [],
): Featurizer {
  const [number, category] = [new NumberFieldProcessor(), new ExactFieldProcessor()];
  const fields = Array.from(columns, ([column, kind]) => [column, kind === 'number' ? number : category]);
  const response = targets.length > 0 ? responseFor(task, targets) : undefined;
  return new RowProcessor({
    fields: Object.fromEntries(fields),
    response,
    header: [...columns.keys(), ...targets],
  }) as Featurizer;
}

/** Reads each feature from the column of its name. */
export function numberColumns(
  columns: readonly string[],
  task: Task,
  targets?: readonly string[],
): InputPlan {
  const featurizer = tableFeaturizer(new Map(columns.map((column) => [column, 'number'])), task, targets);
  return { featurizer, features: columns.map((column) => `${column}@value`) };
}

function responseFor(task: Task, columns: readonly string[]): ResponseProcessor {
  if (task === 'regress') return new RegressionResponseProcessor({ columns });
  if (task === 'multi-label')
    return new MultiLabelResponseProcessor(columns.length > 1 ? { columns } : { column: columns[0] });
  if (columns.length === 1) return new LabelResponseProcessor({ column: columns[0] });
  throw new StemmaError('BAD_OPTION', `A classifier has one target column, not ${quoteList(columns)}.`);
}

/** Puts an imported predictor together with the way from raw input to its features. */
export async function assembleModel<Input, T extends Task>(
  predictor: Predictor,
  plan: InputPlan,
  { examples, ...origin }: Origin,
  options: ImportOptions<Input, T>,
): Promise<Model<Input, T>> {
  const { task } = predictor;
  if (options.task && options.task !== task) {
    throw new StemmaError('BAD_MODEL', `The model's task is ${quote(task)}, not ${quote(options.task)}.`);
  }
  requireInstance(plan.featurizer, 'featurizer', 'featurizer');
  if ((task === 'tag') !== (plan.featurizer.task === 'tag')) {
    throw new StemmaError(
      'BAD_OPTION',
      `The featurizer ${quote(plan.featurizer.type)} does not suit the task ${quote(task)}.`,
    );
  }
  const features = FeatureMap.of(plan.features);
  const { featurizer, profile } = options.data
    ? await sampleSpace(
        options.data,
        plan.featurizer,
        { features, labels: predictor.outputNames },
        { ...options, task },
      )
    : { featurizer: await pinned(plan.featurizer, new Run(options)), profile: undefined };
  const space = new FeatureSpace({ featurizer, features, profile });
  const data = { source: { type: 'imported' }, sha256: '', examples, skipped: 0, selections: [] };
  const provenance = { ...recordTraining(task, space, data, origin.trainer), ...origin };
  return new Model({ space, predictor, provenance }) as Model<Input, T>;
}

/** Reads the sample for its profile, and makes sure that it has the model's features at all. */
async function sampleSpace(
  data: Data<unknown>,
  featurizer: Featurizer,
  { features: known, labels }: { readonly features: FeatureMap; readonly labels: readonly string[] },
  options: ReadOptions & { task: Task },
): Promise<FeatureSpace> {
  const { space, outputNames } = await Dataset.from(data, featurizer, options);
  if (
    options.task !== 'regress' &&
    outputNames.length > 0 &&
    !outputNames.some((name) => labels.includes(name))
  ) {
    new Run(options).warn(
      `The model's labels are ${quoteList(labels)}, and the data's are ${quoteList(outputNames)}. ` +
        'For an ONNX graph, give the right ones in its order as "labels" (--classes).',
    );
  }
  for (const name of space.features) if (known.id(name) !== undefined) return space;
  throw new StemmaError(
    'BAD_DATA',
    `The data has none of the model's features, such as ${quote(known.name(0))}. Give data like its training data, or a featurizer that makes those features.`,
  );
}
