import type { Run } from '../../../compute/run.js';
import { builtIn } from '../../../core/components/component.js';
import { option, seedOption } from '../../../core/components/option.js';
import type { Dataset } from '../../../core/data/dataset.js';
import { selectExamples } from '../../../core/data/examples.js';
import { selectRows } from '../../../core/data/sparse-rows.js';
import type { Predictor } from '../../../core/model/predictor.js';
import { StemmaError } from '../../../errors/stemma-error.js';
import { Random, range } from '../../../math/random.js';
import { expectedRows } from '../../expected-rows.js';
import { planColumns } from '../engine/columns.js';
import { TreeCollector } from '../engine/tree-collector.js';
import type { Ensemble } from '../ensemble.js';
import { TreePredictor } from '../tree-predictor.js';
import { TreeTrainer } from '../tree-trainer.js';
import { IsolationGrower, meanPathLength } from './isolation-grower.js';
import { outsideTree } from './outside-tree.js';

const options = {
  trees: option.integer({
    default: 100,
    min: 1,
    max: 100_000,
    help: 'How many trees to grow. More give steadier scores.',
  }),
  sampleSize: option.integer({
    default: 256,
    min: 2,
    max: 65_536,
    help: 'Examples that each tree sees. Raise it if the expected examples form many clusters.',
  }),
  anomalyShare: option.number({
    default: 0.05,
    min: 0,
    max: 0.5,
    help: 'The share of the training examples to count as anomalies, which sets the threshold.',
  }),
  seed: seedOption(),
};

/** How many examples are scored to find the threshold, and at least how many of them should lie beyond it. */
const THRESHOLD_SAMPLE = 20_000;
const SAMPLE_BEYOND_THRESHOLD = 200;

/**
 * An isolation forest (Liu, Ting and Zhou 2008): an example is strange if random splits soon part it from
 * the rest. Its score is that of the paper, from 0 to 1, less the threshold. A row far outside the training data
 * scores four times that.
 *
 * @example
 * const model = await new IsolationForestTrainer({ anomalyShare: 0.01 }).train(data);
 */
export class IsolationForestTrainer extends TreeTrainer<'anomaly', typeof options> {
  static readonly definition = builtIn({
    type: 'isolation-forest',
    help: 'Finds anomalies by how few random splits isolate them. It is quick on any amount of data.',
    options,
  });

  readonly tasks = ['anomaly'] as const;

  async fit(data: Dataset<unknown, 'anomaly'>, run: Run): Promise<Predictor<'anomaly'>> {
    const { trees, anomalyShare, seed } = this.options;
    const kept = expectedRows(data.examples, run);
    if (kept.length < 2) {
      throw new StemmaError('BAD_DATA', 'An isolation forest needs at least 2 expected examples. Add more.');
    }
    const { rows, weights } = kept.length < data.size ? selectExamples(data.examples, kept) : data.examples;
    const columns = planColumns(rows, data.space, 0);
    const random = new Random(seed);
    const draw = samplerOf(weights, random);
    const sampleSize = Math.min(this.options.sampleSize, kept.length);
    const grower = new IsolationGrower(rows, columns, random, 1 / (trees * meanPathLength(sampleSize)));
    const collector = new TreeCollector();
    for (let tree = 1; tree <= trees; tree++) {
      collector.add(grower.grow(draw(sampleSize)));
      run.progress('training', tree, trees);
      await run.pause();
    }
    collector.add(outsideTree(rows, columns, anomalyShare));

    const ensemble: Ensemble = {
      ...collector.join(columns, 1),
      link: 'isolation',
      base: new Float64Array(1),
    };
    const scored = Math.min(Math.max(THRESHOLD_SAMPLE, SAMPLE_BEYOND_THRESHOLD / anomalyShare), kept.length);
    const sample = selectRows(rows, draw(Math.ceil(scored)));
    const scores = (await new TreePredictor('anomaly', ['anomaly'], ensemble).scoreAll(sample, run)).sort();
    const cutoff = scores[scores.length - 1 - Math.floor(anomalyShare * scores.length)];
    return new TreePredictor('anomaly', ['anomaly'], { ...ensemble, cutoff });
  }
}

/** Draws rows: without replacement if they weigh the same, and otherwise with it, in proportion to weight. */
function samplerOf(weights: Float64Array, random: Random): (count: number) => number[] {
  if (weights.every((weight) => weight === weights[0])) {
    const rows = range(weights.length);
    return (count) =>
      Array.from({ length: count }, (_, place) => {
        const chosen = place + random.integer(rows.length - place);
        [rows[place], rows[chosen]] = [rows[chosen], rows[place]];
        return rows[place];
      });
  }
  const largest = weights.reduce((most, weight) => Math.max(most, weight));
  const ends = weights.map((weight) => weight / largest);
  for (let row = 1; row < ends.length; row++) ends[row] += ends[row - 1];
  const drawOne = (): number => {
    const point = random.uniform() * ends[ends.length - 1];
    let [low, high] = [0, ends.length - 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (ends[middle] > point) high = middle;
      else low = middle + 1;
    }
    return low;
  };
  return (count) => Array.from({ length: count }, drawOne);
}
