import { Run } from '../../compute/run.js';
import { sha256 } from '../../compute/sha256.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import type { SparseVector } from '../../math/sparse-vector.js';
import { requireInstance } from '../components/component.js';
import { pinned } from '../components/pin.js';
import { refuseUnknownOptions } from '../components/validation.js';
import { FeatureMap } from '../features/feature-map.js';
import type { Feature } from '../features/feature-sink.js';
import { FeatureSpace } from '../features/feature-space.js';
import { countRowsPerFeature, FeatureStatistics } from '../features/feature-statistics.js';
import type { Featurizer } from '../features/featurizer.js';
import { NameTable } from '../features/name-table.js';
import { selectNames } from '../features/select-names.js';
import type { Transformation } from '../features/transformation.js';
import type { DataProvenance, SelectionStep } from '../provenance.js';
import type { Output, Task, UNKNOWN } from '../tasks.js';
import { type Examples, selectExamples } from './examples.js';
import { fitTransformations, keepFeatures, type RowsInSpace } from './fit-transformations.js';
import { warnOfLookalikes } from './labels.js';
import { type Data, sourceOf } from './memory-source.js';
import { alignOutputs } from './output-collector.js';
import { type Outputs, outputOf } from './outputs.js';
import { readExamples } from './read-examples.js';
import { Reading, type ReadOptions } from './reading.js';
import type { Metadata } from './source.js';
import { numberByAppearance, renumberRows, type SparseRows } from './sparse-rows.js';
import { type SplitOptions, splitPositions } from './split.js';
import { rowVector } from './vectors.js';

/** One example of a dataset, spelt out. */
export interface Example<T extends Task = Task> {
  /** In order of name. In tagging, see `tokens` instead. */
  readonly features: readonly Feature[];
  /** In tagging: the features of each token. */
  readonly tokens?: readonly (readonly Feature[])[];
  readonly output: Output<T> | typeof UNKNOWN;
  readonly weight: number;
  readonly metadata: Metadata;
}

/** Options of {@link Dataset.from}. */
export interface DatasetOptions<T extends Task> extends ReadOptions {
  /** By default the task that the featurizer implies, or else `classify`. */
  readonly task?: T;
  /** Fitted and applied while the data is loaded, which saves the copy that `transform` makes. */
  readonly transformations?: readonly Transformation[];
  /** Makes an example without an output a bad row. Otherwise its output is `UNKNOWN`. */
  readonly requireOutputs?: boolean;
}

/** A training dataset or a model: something whose features and labels other data can be mapped onto. */
export interface Reference<Input, T extends Task> {
  readonly task: T;
  readonly space: FeatureSpace<Input>;
  readonly outputNames: readonly string[];
}

/**
 * Featurized examples in memory, with their outputs and provenance. It is immutable.
 *
 * @example
 * const data = await Dataset.from(new DirectorySource({ path: 'news' }), new TokenPipeline({ ngram: 2 }));
 * const { train, test } = data.split({ testShare: 0.25 });
 */
export class Dataset<Input = unknown, T extends Task = Task>
  implements Reference<Input, T>, Iterable<Example<T>>
{
  readonly task: T;
  readonly space: FeatureSpace<Input>;
  /** The arrays that trainers read. They must not be changed. */
  readonly examples: Examples<T>;
  readonly provenance: DataProvenance;
  #statistics: FeatureStatistics | undefined;

  /** @internal */
  constructor(parts: Pick<Dataset<Input, T>, 'task' | 'space' | 'examples' | 'provenance'>) {
    this.task = parts.task;
    this.space = parts.space;
    this.examples = parts.examples;
    this.provenance = parts.provenance;
  }

  /** Reads and featurizes data. Every feature that occurs in it gets an id. */
  static async from<Input, T extends Task = 'classify'>(
    data: NoInfer<Data<Input>>,
    featurizer: Featurizer<Input>,
    options: DatasetOptions<T> = {},
  ): Promise<Dataset<Input, T>> {
    requireInstance(featurizer, 'featurizer', 'Dataset.from');
    const task = (options.task ?? featurizer.task ?? 'classify') as T;
    if ((task === 'tag') !== (featurizer.task === 'tag')) {
      throw new StemmaError(
        'BAD_OPTION',
        `The featurizer ${quote(featurizer.type)} does not suit the task ${quote(task)}.`,
      );
    }
    const reading = new Reading(options);
    featurizer = await pinned(featurizer, reading.run);
    const table = new NameTable();
    const request = {
      task,
      featurizer,
      table,
      unknownNames: 'add',
      needsOutputs: options.requireOutputs ?? false,
    } as const;
    const { examples, provenance, specimens } = await readExamples(sourceOf(data), request, reading);
    if (task !== 'regress') warnOfLookalikes(examples.outputs.names, reading.run);

    const features = new FeatureMap(selectNames(table, numberByAppearance(examples.rows, table.size)));
    const settled = featurizer.settle?.(specimens) ?? featurizer;
    const untransformed = new FeatureSpace({
      featurizer: settled,
      features,
      profile: settled.profile?.(specimens),
    });
    const start = { rows: examples.rows, space: untransformed };
    const { rows, space } = fitTransformations(start, options.transformations ?? [], 'overwrite');
    return new Dataset({ task, space, examples: { ...examples, rows }, provenance });
  }

  /**
   * Maps test data onto a training dataset or a model: the same featurizer, feature ids, fitted
   * transformations and label order. Features that the reference does not know are dropped.
   *
   * @param data Raw data, or a dataset from the same featurizer that has not been transformed.
   */
  static async like<Input, T extends Task>(
    reference: Reference<Input, T>,
    data: NoInfer<Data<Input>> | Dataset<Input, T>,
    options: ReadOptions & Pick<DatasetOptions<T>, 'requireOutputs'> = {},
  ): Promise<Dataset<Input, T>> {
    const { task, space } = reference;
    const { featurizer, features } = space;
    const needsOutputs = options.requireOutputs ?? false;
    const request = { task, featurizer, table: features.table, unknownNames: 'drop', needsOutputs } as const;
    const { examples, provenance } =
      data instanceof Dataset ? data : await readExamples(sourceOf(data), request, new Reading(options));
    const rows = data instanceof Dataset ? data.#rowsIn(space) : space.transform(examples.rows);
    const outputs = alignOutputs(task, examples.outputs, reference.outputNames, new Run(options));
    return new Dataset({ task, space, examples: { ...examples, rows, outputs }, provenance });
  }

  /** The number of examples. */
  get size(): number {
    return this.examples.weights.length;
  }

  get features(): FeatureMap {
    return this.space.features;
  }

  /** The labels in their stated order, or the names of the regression targets. */
  get outputNames(): readonly string[] {
    return this.examples.outputs.names;
  }

  /** Counts, extremes, mean and variance of each feature. */
  get statistics(): FeatureStatistics {
    this.#statistics ??= new FeatureStatistics(this.examples.rows, this.features);
    return this.#statistics;
  }

  /** Spells out the example at a position. */
  example(position: number): Example<T> {
    this.#checkPosition(position);
    const { outputs, weights, sequences, metadata } = this.examples;
    const [first, end] = sequences
      ? [sequences[position], sequences[position + 1]]
      : [position, position + 1];
    const rows = Array.from({ length: end - first }, (_, row) => this.#featuresOf(first + row));
    return {
      ...(sequences ? { features: [], tokens: rows } : { features: rows[0] }),
      output: outputOf(this.task, outputs, first, end),
      weight: weights[position],
      metadata: metadata?.[position] ?? {},
    };
  }

  /** The features of an example, by id. For the features' own vectors, see `transpose` in `stemma/math`. */
  vector(position: number): SparseVector {
    this.#checkPosition(position);
    if (!this.examples.sequences) return rowVector(this.examples.rows, position, this.features.size);
    throw new StemmaError('UNSUPPORTED', 'A tagged sequence has one vector per token. Use tokenVectors.');
  }

  /** In tagging: the features of each token of an example, by id. */
  tokenVectors(position: number): SparseVector[] {
    this.#checkPosition(position);
    const { rows, sequences } = this.examples;
    if (!sequences) throw new StemmaError('UNSUPPORTED', 'Only a tagged sequence has tokens. Use vector.');
    return Array.from({ length: sequences[position + 1] - sequences[position] }, (_, token) =>
      rowVector(rows, sequences[position] + token, this.features.size),
    );
  }

  *[Symbol.iterator](): Iterator<Example<T>> {
    for (let position = 0; position < this.size; position++) yield this.example(position);
  }

  /** Fits transformations to this data and applies them. A model trained on the result applies them too. */
  transform(transformations: readonly Transformation[]): Dataset<Input, T> {
    if (!Array.isArray(transformations))
      throw new StemmaError('BAD_ARGUMENT', `transform takes a list, not ${quote(transformations)}.`);
    for (const transformation of transformations)
      requireInstance(transformation, 'transformation', 'transform');
    return this.#withRows(
      fitTransformations({ rows: this.examples.rows, space: this.space }, transformations, 'keep'),
    );
  }

  /** The examples at the given positions, with the same features and labels. */
  subset(positions: ArrayLike<number>): Dataset<Input, T> {
    for (let next = 0; next < positions.length; next++) this.#checkPosition(positions[next]);
    const chosen = Int32Array.from(positions);
    return this.#select(chosen, { step: 'subset', sha256: sha256(chosen) });
  }

  /** Splits the examples at random, by a seed. Unless transformed already, `train` keeps only its own features. */
  split(options: SplitOptions = {}): { train: Dataset<Input, T>; test: Dataset<Input, T> } {
    refuseUnknownOptions('split', options as unknown, ['testShare', 'seed', 'stratified']);
    const outputs: Outputs = this.examples.outputs;
    const labels = outputs.form === 'label' && this.task !== 'tag' ? outputs.ids : undefined;
    const { testShare = 0.2, seed = 42, stratified = labels !== undefined } = options;
    if (stratified && !labels) {
      throw new StemmaError(
        'BAD_OPTION',
        `A stratified split needs one label per example, which ${quote(this.task)} data lacks.`,
      );
    }
    const positions = splitPositions(this.size, testShare, seed, stratified ? labels : undefined);
    const part = (name: 'train' | 'test'): Dataset<Input, T> =>
      this.#select(positions[name], { step: 'split', part: name, testShare, seed, stratified });
    return { train: part('train').withoutAbsentFeatures(), test: part('test') };
  }

  /** @internal Forgets the features that no example has, so that a part of the data knows nothing of the rest. */
  withoutAbsentFeatures(): Dataset<Input, T> {
    if (this.space.transformers.length > 0) return this;
    const counts = countRowsPerFeature(this.examples.rows, this.features.size);
    return this.#withRows(
      keepFeatures({ rows: this.examples.rows, space: this.space }, (id) => counts[id] > 0),
    );
  }

  /** @internal The same rows as another task, for trainers that reduce one task to another. */
  withOutputs<Other extends Task>(task: Other, outputs: Outputs<Other>): Dataset<Input, Other> {
    return new Dataset({ ...this, task, examples: { ...this.examples, outputs } });
  }

  #withRows({ rows, space }: RowsInSpace<Input>): Dataset<Input, T> {
    return new Dataset({ ...this, space, examples: { ...this.examples, rows } });
  }

  #select(chosen: Int32Array, step: SelectionStep): Dataset<Input, T> {
    const afterTransformations = this.space.transformations.length;
    const selections = [...this.provenance.selections, { ...step, afterTransformations }];
    const provenance = { ...this.provenance, examples: chosen.length, selections };
    return new Dataset({ ...this, examples: selectExamples(this.examples, chosen), provenance });
  }

  #rowsIn(space: FeatureSpace<Input>): SparseRows {
    if (space === this.space) return this.examples.rows;
    if (this.space.transformers.length > 0) {
      throw new StemmaError(
        'BAD_ARGUMENT',
        'The dataset has fitted transformations of its own. Pass it untransformed: those of the training data are applied to it.',
      );
    }
    const newIds = space.features.table.translate(this.features.table.view(), false);
    return space.transform(renumberRows(this.examples.rows, newIds));
  }

  #featuresOf(row: number): Feature[] {
    const { offsets, indices, values } = this.examples.rows;
    const ids = indices.subarray(offsets[row], offsets[row + 1]);
    const features = Array.from(ids, (id, entry) => ({
      name: this.features.name(id),
      value: values[offsets[row] + entry],
    }));
    return features.sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  #checkPosition(position: number): void {
    if (!Number.isInteger(position) || position < 0 || position >= this.size) {
      throw new StemmaError(
        'BAD_ARGUMENT',
        `There is no example ${quote(position)}: the dataset has ${this.size}.`,
      );
    }
  }
}
