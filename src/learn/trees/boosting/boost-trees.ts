import type { Run } from '../../../compute/run.js';
import { PooledWorker } from '../../../compute/worker-pool.js';
import type { Dataset } from '../../../core/data/dataset.js';
import { type Examples, selectExamples } from '../../../core/data/examples.js';
import { concatenateRows } from '../../../core/data/sparse-rows.js';
import { StemmaError } from '../../../errors/stemma-error.js';
import { range } from '../../../math/random.js';
import { shapeOf, type Table } from '../engine/binned-table.js';
import { findBins } from '../engine/bins.js';
import { planColumns } from '../engine/columns.js';
import { type SupervisedTask, targetsOf, trainingExamples } from '../engine/training-rows.js';
import { TreeCollector } from '../engine/tree-collector.js';
import { threadsThatFit } from '../engine/tree-memory.js';
import { categoryCountsOf, TreeWriter } from '../engine/tree-writer.js';
import { TreePredictor } from '../tree-predictor.js';
import { type BestRound, Booster } from './booster.js';
import {
  type BoostingSetup,
  type BoostingWorkspace,
  boostingPlan,
  histogramBytesFor,
  withBoostingKernel,
} from './boosting-memory.js';
import type { BoostingOptions } from './boosting-options.js';
import { categorySupports } from './category-support.js';
import { FEWEST_TO_STOP_EARLY, type Fold, planEarlyStopping, planWhole } from './folds.js';
import { LeafwiseGrower } from './leafwise-grower.js';
import { type Objective, objectiveOf } from './objective.js';

type Data = Dataset<unknown, SupervisedTask>;

/** The settings that trial runs choose. */
interface Choice {
  readonly rounds: number;
  readonly categorySupport: number;
}

/** Every node scans all bins, so the many rare columns of text share a fixed number. */
const SPARSE_BINS = 1 << 14;

/** The least curvature on each side of a split. */
const MIN_CURVATURE = 1e-3;

/** The largest Newton step on a logit. */
const MAX_LOGIT_STEP = 10;

/** A thread is worth waking for about this many values of the table. */
const VALUES_PER_THREAD = 40_000;

/** Boosts trees. `validation` decides when to stop; without it, rows of `data` do. */
export async function boostTrees(
  data: Data,
  validation: Data | undefined,
  options: BoostingOptions,
  run: Run,
): Promise<TreePredictor<SupervisedTask>> {
  const examples = trainingExamples(data, options);
  const count = examples.weights.length;
  const held = validation && options.earlyStopping ? heldExamples(validation, data, options) : undefined;
  const parts = held ? [examples, held] : [examples];
  const stops = options.earlyStopping && (held !== undefined || count >= FEWEST_TO_STOP_EARLY);
  const plan =
    stops && !held
      ? planEarlyStopping(examples, options.validationShare, options.seed)
      : planWhole(count, count + (held?.weights.length ?? 0));
  const { rounds = stops ? 500 : 100, minLeaf = Math.min(Math.ceil(count / 20), 20) } = options;

  const rows = held ? concatenateRows([examples.rows, held.rows]) : examples.rows;
  PooledWorker.prepare(Math.min(run.threads, Math.ceil(rows.indices.length / VALUES_PER_THREAD)) - 1);
  const columns = planColumns(rows, data.space, minLeaf);
  const bins = await findBins(rows, columns, { maxBins: options.maxBins, sparseBins: SPARSE_BINS }, run);
  const table = { rows, columns, bins };
  const objective = objectiveOf(examples);
  const settings = { ...options, minLeaf: Math.min(minLeaf, count) };
  const boost = (folds: readonly Fold[], choice: Choice, trees?: TreeCollector): Promise<BestRound> => {
    const setup = setUp(table, objective, folds.length, { ...settings, ...choice }, run);
    return withBoostingKernel(setup, table, run, (workspace) => {
      writeOutputs(parts, objective, workspace);
      const grower = growerFor(workspace, setup, options, new TreeWriter(categoryCountsOf(columns)));
      return new Booster(workspace, grower, objective, options).boost(folds, choice.rounds, run, trees);
    });
  };

  const supports = categorySupports(categoryCountsOf(columns), count, settings.minLeaf);
  let chosen = { categorySupport: supports[0], rounds, loss: Number.POSITIVE_INFINITY };
  for (const categorySupport of plan.trials.length > 0 ? supports : []) {
    const tried = await boost(plan.trials, { categorySupport, rounds });
    if (tried.loss < chosen.loss) chosen = { categorySupport, ...tried };
  }
  const trees = new TreeCollector();
  const best = await boost([plan.final], chosen, trees);
  trees.keep(best.rounds * objective.start.length);
  const { link, base } = objective;
  return new TreePredictor(data.task, data.outputNames, { ...trees.join(columns, 1), link, base });
}

/** The validation examples that can be scored: a label that training lacks says nothing of when to stop. */
function heldExamples(validation: Data, data: Data, options: BoostingOptions): Examples<SupervisedTask> {
  const { outputs, weights } = validation.examples;
  const known = range(validation.size).filter(
    (row) => weights[row] > 0 && (outputs.form === 'value' || outputs.ids[row] < data.outputNames.length),
  );
  if (known.length === 0) {
    throw new StemmaError(
      'BAD_DATA',
      'The validation data has no example with a weight above 0 and an output that training has. Leave it out.',
    );
  }
  return trainingExamples({ task: data.task, examples: selectExamples(validation.examples, known) }, options);
}

function setUp(
  table: Table,
  { link, start }: Objective,
  foldCount: number,
  { minLeaf, l2, maxLeaves, featureShare, categorySupport }: BoostingOptions & Choice & { minLeaf: number },
  run: Run,
): BoostingSetup {
  const labelled = link !== 'sum';
  const shape = shapeOf(table, labelled ? 1 : start.length);
  const values = shape.rowCount * shape.denseColumns + shape.sparseEntries;
  const setup = {
    shape,
    settings: { sumCount: 1, entropy: false, l2, minLeaf, minWeight: MIN_CURVATURE, categorySupport },
    labelled,
    outputCount: start.length,
    foldCount,
    maxLeaves,
    triedColumns: triedColumns(shape.columnCount, featureShare),
    threads: Math.min(run.threads, Math.ceil(values / VALUES_PER_THREAD)),
  };
  return { ...setup, threads: threadsThatFit(boostingPlan(setup)) };
}

/**
 * Trees that choose among different columns err in different ways, which lowers held-out loss on most small
 * tables. With only one or two to choose from, they would waste their splits.
 */
function triedColumns(columnCount: number, share: number | undefined): number {
  const count = share === undefined ? Math.max(columnCount / 3, 3) : share * columnCount;
  return Math.min(Math.ceil(count), columnCount);
}

function writeOutputs(
  parts: readonly Examples<SupervisedTask>[],
  objective: Objective,
  { arrays }: BoostingWorkspace,
): void {
  let [row, target] = [0, 0];
  for (const { weights, outputs } of parts) {
    arrays.weights.set(weights, row);
    arrays.targets.set(targetsOf(outputs), target);
    row += weights.length;
    target += targetsOf(outputs).length;
  }
  objective.standardise(arrays.targets);
}

function growerFor(
  workspace: BoostingWorkspace,
  { shape, settings, labelled }: BoostingSetup,
  { maxLeaves, maxDepth = maxLeaves, learningRate }: BoostingOptions,
  writer: TreeWriter,
): LeafwiseGrower {
  const maxStep = labelled ? MAX_LOGIT_STEP : Number.POSITIVE_INFINITY;
  const histogramBytes = histogramBytesFor(shape);
  const growth = { ...settings, maxLeaves, maxDepth, learningRate, maxStep, histogramBytes };
  return new LeafwiseGrower(workspace, growth, writer);
}
