import type { Job } from '../../compute/job.js';
import type { Run } from '../../compute/run.js';
import { Dataset } from '../../core/data/dataset.js';
import type { Examples } from '../../core/data/examples.js';
import { fitTransformations } from '../../core/data/fit-transformations.js';
import { countLabels, type Outputs } from '../../core/data/outputs.js';
import { numberByAppearance } from '../../core/data/sparse-rows.js';
import { FeatureMap } from '../../core/features/feature-map.js';
import { FeatureSpace } from '../../core/features/feature-space.js';
import { Featurizer } from '../../core/features/featurizer.js';
import { NameTable, type PackedNames } from '../../core/features/name-table.js';
import { selectNames } from '../../core/features/select-names.js';
import type { Transformation } from '../../core/features/transformation.js';
import type { Trainer } from '../../core/model/trainer.js';
import type { DataProvenance } from '../../core/provenance.js';
import type { Task } from '../../core/tasks.js';
import { packError, type SentError } from '../../errors/sent-error.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { evaluate } from '../../evaluate/evaluate.js';
import { type Folds, positionsOf } from './folds.js';

/** A dataset that nothing has been fitted to, its folds, and the parts of the recipes to try on them. */
export interface FoldSetup {
  readonly task: Task;
  /** Only for a user's trainer, which may ask it anything. Without it, any featurizer's rows can go to workers. */
  readonly featurizer?: Featurizer;
  /** All that the built-in trainers ask of a featurizer. */
  readonly categoryPrefixes: readonly string[];
  readonly columns: readonly string[] | undefined;
  readonly names: PackedNames;
  readonly examples: Examples;
  readonly provenance: DataProvenance;
  readonly folds: Folds;
  readonly trainers: readonly Trainer[];
  readonly transformations: readonly Transformation[];
}

/** One recipe, by the positions of its parts in the setup, on one fold. */
export interface FoldInput {
  readonly fold: number;
  readonly trainer: number;
  readonly transformations: readonly number[];
}

/** How a model did on the examples that one fold held out. */
export interface FoldScore {
  readonly trainExamples: number;
  readonly testExamples: number;
  readonly metrics: Readonly<Record<string, number>>;
}

/** A recipe that fails is an outcome like any other, since a search goes on without it. */
export type FoldOutcome = FoldScore | { readonly error: SentError };

/** Stands in for the featurizer of rows that are already made. */
class Featurized extends Featurizer {
  static readonly definition = { type: 'featurized', help: 'Rows that were featurized elsewhere.' };

  constructor(private readonly facts: Pick<FoldSetup, 'categoryPrefixes' | 'columns'>) {
    super();
  }

  featurize(): void {
    throw new StemmaError('UNSUPPORTED', "A fold's model takes only featurized rows.");
  }

  override categoryPrefixes(): readonly string[] {
    return this.facts.categoryPrefixes;
  }

  override get columns(): readonly string[] | undefined {
    return this.facts.columns;
  }
}

/** Trains on all but one fold, and evaluates on that one. */
export const foldJob: Job<FoldSetup, FoldInput, FoldOutcome> = {
  name: 'fold',
  start(setup, run) {
    const space = new FeatureSpace({
      featurizer: setup.featurizer ?? new Featurized(setup),
      features: new FeatureMap(new NameTable(setup.names)),
    });
    const data = new Dataset({ ...setup, space });
    return (input) =>
      scoreFold(data, setup, input, run).catch((error) => {
        if (!(error instanceof StemmaError) || run.signal?.aborted) throw error;
        return { error: packError(error) };
      });
  },
};

async function scoreFold(data: Dataset, setup: FoldSetup, input: FoldInput, run: Run): Promise<FoldScore> {
  const { train, test } = positionsOf(setup.folds, input.fold);
  const transformations = input.transformations.map((position) => setup.transformations[position]);
  const model = await setup.trainers[input.trainer].train(trainingPart(data, train, transformations), run);
  const { metrics } = await evaluate(model, data.subset(test), run);
  // A fold that lacks a rare label can be left with two, and so have an AUC that the whole data does not.
  const { auc, ...others } = metrics as FoldScore['metrics'];
  const hasAuc = data.task !== 'classify' || data.outputNames.length === 2;
  return { trainExamples: train.length, testExamples: test.length, metrics: hasAuc ? metrics : others };
}

/**
 * The dataset that reading only some examples would have given. A featurizer learns nothing, so their rows
 * stand; the vocabulary, the labels and the transformations are those of these examples alone.
 */
function trainingPart(
  data: Dataset,
  chosen: Int32Array,
  transformations: readonly Transformation[],
): Dataset {
  const { task, examples, provenance } = data.subset(chosen);
  const { featurizer, features } = data.space;
  const own = new FeatureMap(selectNames(features.table, numberByAppearance(examples.rows, features.size)));
  const start = { rows: examples.rows, space: new FeatureSpace({ featurizer, features: own }) };
  const { rows, space } = fitTransformations(start, transformations, 'overwrite');
  const outputs =
    task === 'regress' || task === 'anomaly' ? examples.outputs : withoutAbsentLabels(examples.outputs);
  return new Dataset({ task, space, examples: { ...examples, rows, outputs }, provenance });
}

function withoutAbsentLabels(outputs: Outputs): Outputs {
  const width = outputs.names.length;
  const counts = outputs.form === 'label' ? countLabels(outputs) : new Int32Array(width);
  if (outputs.form === 'value')
    for (let cell = 0; cell < outputs.values.length; cell++) counts[cell % width] += outputs.values[cell];
  if (!counts.includes(0)) return outputs;
  const names = outputs.names.filter((_, label) => counts[label] > 0);
  if (outputs.form === 'value')
    return { ...outputs, names, values: outputs.values.filter((_, cell) => counts[cell % width] > 0) };
  let present = 0;
  const newIds = counts.map((count) => (count > 0 ? present++ : -1));
  return { ...outputs, names, ids: outputs.ids.map((id) => (id < 0 ? id : newIds[id])) };
}
