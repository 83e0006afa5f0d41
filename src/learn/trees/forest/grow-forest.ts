import { runJob } from '../../../compute/parallel.js';
import { Run } from '../../../compute/run.js';
import { PooledWorker } from '../../../compute/worker-pool.js';
import { wrongOption } from '../../../core/components/validation.js';
import type { Dataset } from '../../../core/data/dataset.js';
import type { Examples } from '../../../core/data/examples.js';
import { quote } from '../../../errors/stemma-error.js';
import { range } from '../../../math/random.js';
import { shapeOf, type Table, type TableShape, writeTable } from '../engine/binned-table.js';
import { findBins } from '../engine/bins.js';
import { planColumns } from '../engine/columns.js';
import { measureTargets, type SupervisedTask, targetsOf, trainingExamples } from '../engine/training-rows.js';
import { TreeCollector } from '../engine/tree-collector.js';
import { cellBytesFor, threadsThatFit } from '../engine/tree-memory.js';
import { categoryCountsOf } from '../engine/tree-writer.js';
import { TreePredictor } from '../tree-predictor.js';
import { ForestGrower, type ForestSetup, forestJob, forestPlan, type GrowthSettings } from './forest-job.js';
import type { TreeOptions } from './forest-options.js';

/** What to grow. A single tree is a forest of one that sees every row and column. */
export interface ForestRecipe extends TreeOptions {
  /** The trainer's type, for messages. */
  readonly type: string;
  readonly trees: number;
  readonly featureShare: number | undefined;
  /** The rows that each tree draws with replacement, as a share of all. Without it, each takes every row once. */
  readonly sampleShare: number | undefined;
  readonly randomCuts: boolean;
  readonly seed: number;
}

/** With many labels, columns get fewer bins than asked for, so that the cells of one take no more than this. */
const MOST_CELL_BYTES = 2 ** 26;

/** Below this many reads of a bin per level of the forest, workers would start too late to help. */
const LONG_WORK = 2e6;

/** Grows trees that are independent of each other, sharing them out among threads. */
export async function growForest(
  data: Dataset<unknown, SupervisedTask>,
  recipe: ForestRecipe,
  run: Run,
): Promise<TreePredictor<SupervisedTask>> {
  const { task, outputNames } = data;
  const examples = trainingExamples(data, recipe);
  const criterion = criterionOf(data, recipe);
  const threads = Math.min(run.threads, recipe.trees);
  const long = recipe.trees * examples.weights.length >= LONG_WORK;
  if (long) PooledWorker.prepare(threads - 1);
  const maxBins = Math.min(
    recipe.maxBins,
    Math.max(Math.floor(MOST_CELL_BYTES / cellBytesFor(criterion.sumCount)), 2),
  );
  const { rows } = examples;
  const columns = planColumns(rows, data.space, recipe.minLeaf);
  const table = {
    rows,
    columns,
    bins: await findBins(rows, columns, { maxBins, sparseBins: Infinity }, run),
  };
  const shape = shapeOf(table, task === 'regress' ? outputNames.length : 1);

  const alone = recipe.trees === 1;
  const wanted: ForestSetup = {
    shape,
    settings: {
      ...criterion,
      ...growthOf(task, recipe, shape),
      tallied: canTally(criterion, task, examples),
    },
    threads,
    seed: recipe.seed,
    categoryCounts: categoryCountsOf(columns),
    leafWidth: outputNames.length,
    sharedLeaves: task === 'classify' && !alone ? outputNames.length : 0,
    countsExamples: alone,
  };
  const setup = { ...wanted, threads: threadsThatFit(forestPlan(wanted)) };
  const grower = await openGrower(setup, table, examples, run);

  const collector = new TreeCollector();
  const sharing = { local: (tree: number) => grower.grow(tree, run), long, queue: 2 };
  const crew = new Run({ ...run, threads: setup.threads });
  let leafExamples: Int32Array | undefined;
  let done = 0;
  const { memory } = grower.workspace;
  for await (const tree of runJob(forestJob, { ...setup, memory }, range(recipe.trees), crew, sharing)) {
    collector.add(tree);
    if (alone) leafExamples = Int32Array.from(tree.leafExamples);
    run.progress('training', ++done, recipe.trees);
  }
  const trees = collector.join(columns, outputNames.length, pureLeaves(setup.sharedLeaves));
  const base = new Float64Array(outputNames.length);
  return new TreePredictor(task, outputNames, { ...trees, link: 'mean', base, leafExamples });
}

type Criterion = Pick<GrowthSettings, 'sumCount' | 'labelled' | 'entropy'>;

function criterionOf(
  { task, outputNames }: Dataset<unknown, SupervisedTask>,
  recipe: ForestRecipe,
): Criterion {
  const { criterion = task === 'classify' ? 'gini' : 'squared' } = recipe;
  if ((criterion === 'squared') !== (task === 'regress')) {
    const choices = task === 'regress' ? '"squared"' : '"gini" or "entropy"';
    throw wrongOption(
      `${recipe.type}.criterion`,
      `${quote(criterion)} is not for the task ${quote(task)}. Use ${choices}.`,
    );
  }
  // For two labels, Gini impurity is twice the variance of the label's id, which needs only one sum.
  if (criterion === 'gini' && outputNames.length === 2)
    return { sumCount: 1, labelled: false, entropy: false };
  return { sumCount: outputNames.length, labelled: task === 'classify', entropy: criterion === 'entropy' };
}

/** Whether all sums are whole numbers that fit the fields of kernels/trees/node-tallies.ts. */
function canTally(
  { sumCount }: Criterion,
  task: SupervisedTask,
  { weights }: Examples<SupervisedTask>,
): boolean {
  return (
    task === 'classify' &&
    sumCount === 1 &&
    weights.length < 2 ** 21 &&
    weights.every((weight) => weight === 1)
  );
}

function growthOf(
  task: SupervisedTask,
  recipe: ForestRecipe,
  shape: TableShape,
): Omit<GrowthSettings, keyof Criterion | 'tallied'> {
  const { rowCount, columnCount } = shape;
  const { minLeaf, maxDepth = rowCount, randomCuts, sampleShare, featureShare } = recipe;
  const usualCount = task === 'classify' ? Math.sqrt(columnCount) : columnCount;
  const tried = Math.max(Math.floor(featureShare === undefined ? usualCount : featureShare * columnCount), 1);
  return {
    minLeaf: Math.min(minLeaf, rowCount),
    maxDepth: Math.min(maxDepth, rowCount),
    randomCuts,
    shuffled: recipe.trees > 1 || tried < columnCount,
    columnShare: Math.min(tried / columnCount, 1),
    draws: sampleShare === undefined ? 0 : Math.ceil(sampleShare * rowCount),
    l2: 0,
    minWeight: 0,
    categorySupport: 0,
  };
}

/** Makes the memory that all threads share, and fills it. */
async function openGrower(
  setup: ForestSetup,
  table: Table,
  examples: Examples<SupervisedTask>,
  run: Run,
): Promise<ForestGrower> {
  const grower = await ForestGrower.open(setup);
  const { arrays } = grower.workspace;
  arrays.weights.set(examples.weights);
  arrays.targets.set(targetsOf(examples.outputs));
  arrays.targetScales.fill(1);
  if (examples.outputs.form === 'value') {
    const scales = measureTargets(examples as Examples<'regress'>).map(({ deviation }) => 1 / deviation);
    // Several targets must count equally. One needs only a safe size, which a power of two gives without rounding.
    arrays.targetScales.set(scales.length > 1 ? scales : [powerOfTwoBelow(scales[0])]);
  }
  await writeTable(table, arrays, run);
  return grower;
}

function powerOfTwoBelow(value: number): number {
  let power = 1;
  while (power < value) power *= 2;
  while (power > value) power /= 2;
  return power;
}

/** For each label, the leaf that holds nothing else. */
function pureLeaves(labels: number): Float64Array<ArrayBuffer> {
  const leaves = new Float64Array(labels * labels);
  for (let label = 0; label < labels; label++) leaves[label * labels + label] = 1;
  return leaves;
}
