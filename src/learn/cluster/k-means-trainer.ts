import type { Run } from '../../compute/run.js';
import { sharedArray } from '../../compute/typed-arrays.js';
import { builtIn } from '../../core/components/component.js';
import { option, seedOption } from '../../core/components/option.js';
import { wrongOption } from '../../core/components/validation.js';
import type { Dataset } from '../../core/data/dataset.js';
import { DISTANCES, type Distance } from '../../core/data/distance.js';
import type { FeatureMap } from '../../core/features/feature-map.js';
import type { Predictor } from '../../core/model/predictor.js';
import { Trainer } from '../../core/model/trainer.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { Random, range } from '../../math/random.js';
import { refuseHugeFeatures } from '../magnitudes.js';
import { divide, lengthsOf, Means, Medians } from './centres.js';
import { CentroidPredictor } from './centroid-predictor.js';
import { DistanceCrew } from './distance-crew.js';
import { Lloyd, type LloydSetup } from './lloyd.js';
import { meanVariance, type Points, placeAt, pointsOf } from './points.js';
import { chooseAtRandom, chooseSpreadOut, placeNamed } from './starts.js';

const options = {
  clusters: option.integer({
    optional: true,
    min: 1,
    help: 'How many clusters to find. By default 8, or one for every two rows if that is fewer.',
  }),
  distance: option.choice(DISTANCES, {
    default: 'euclidean',
    help: 'Use cosine for text. With l1 the centroids are medians, which outliers do not pull.',
  }),
  start: option.choice(['k-means++', 'random'], {
    default: 'k-means++',
    help: 'How rows are chosen as the first centroids: spread out, or at random.',
  }),
  centroids: option.list(option.record(option.number({ min: -1e100, max: 1e100 })), {
    optional: true,
    minLength: 1,
    help: 'Centroids to start from instead, each as values by feature name, after any transformations.',
  }),
  restarts: option.integer({
    optional: true,
    min: 1,
    max: 10_000,
    help: 'Starts to try, of which the best is kept. By default 10 on small data, falling to 1 on large.',
  }),
  maxIterations: option.integer({ default: 300, min: 1, help: 'The most rounds from one start.' }),
  tolerance: option.number({
    default: 1e-4,
    min: 0,
    help: "Stops when the centroids' squared moves sum to less than this share of the mean feature variance.",
  }),
  seed: seedOption(),
};

const DEFAULT_CLUSTERS = 8;

/** The default restarts visit about this many entries in a round of each. */
const RESTART_ENTRIES = 2e6;

/** Clusters times features. Training holds four such tables of 8 bytes a value. */
const MOST_CENTROID_VALUES = 2 ** 27;

/**
 * Clusters rows around centroids (Lloyd 1982). Sparse rows stay sparse, so it suits text too.
 *
 * @example
 * const model = await new KMeansTrainer({ clusters: 5, distance: 'cosine' }).train(data);
 * const { cluster, distance } = model.predict('Where is my parcel?');
 */
export class KMeansTrainer extends Trainer<'cluster', typeof options> {
  static readonly definition = builtIn({ type: 'k-means', help: 'Clusters rows around centroids.', options });

  readonly tasks = ['cluster'] as const;

  async fit(data: Dataset<unknown, 'cluster'>, run: Run): Promise<Predictor<'cluster'>> {
    const { distance, maxIterations, tolerance } = this.options;
    refuseHugeFeatures(data);
    const points = pointsOf(data.examples, data.features.size, distance);
    const clusters = this.#clusterCount(points, run);
    const centres = distance === 'l1' ? new Medians(points) : new Means(points, distance === 'cosine');
    const leastShift = tolerance > 0 ? tolerance * meanVariance(points) : 0;
    const crew = new DistanceCrew(points, clusters, run);
    const setup = { points, centres, crew, maxIterations, leastShift };
    const best = await this.#bestOfStarts(setup, clusters, data.features, run).finally(() => crew.close());
    const predictor = withoutEmptyClusters(best, distance);
    if (predictor.members.length < clusters) {
      run.warn(
        `The rows fill only ${predictor.members.length} of the ${clusters} clusters, as too few of them differ.`,
      );
    }
    return predictor;
  }

  #clusterCount({ members, featureCount }: Points, run: Run): number {
    const { centroids, clusters: asked = centroids?.length } = this.options;
    if (centroids && asked !== centroids.length) {
      throw wrongOption(
        'k-means.clusters',
        `${asked} does not match the ${centroids.length} centroids that are given.`,
      );
    }
    if (members.length === 0) {
      throw new StemmaError(
        'BAD_DATA',
        'Every row is all zeros, so none has a direction. Use the distance "euclidean".',
      );
    }
    const clusters = asked ?? Math.min(DEFAULT_CLUSTERS, Math.ceil(members.length / 2));
    if (clusters > members.length) {
      throw new StemmaError(
        'BAD_DATA',
        `${clusters} clusters need at least as many rows, and there are ${members.length} to cluster. Lower clusters.`,
      );
    }
    if (clusters * featureCount > MOST_CENTROID_VALUES) {
      throw new StemmaError(
        'LIMIT',
        `${clusters} centroids of ${featureCount} features pass the limit of ${MOST_CENTROID_VALUES} values. ` +
          'Lower clusters, or use fewer features by hashing them or setting a minimum count.',
      );
    }
    if (asked === undefined)
      run.note(`Clusters: ${clusters}. Set the trainer's "clusters" for another number.`);
    return clusters;
  }

  async #bestOfStarts(setup: LloydSetup, clusters: number, features: FeatureMap, run: Run): Promise<Lloyd> {
    const affordable = Math.floor(RESTART_ENTRIES / setup.points.rows.indices.length);
    const { centroids, restarts = Math.min(Math.max(affordable, 1), 10), seed } = this.options;
    const starts = centroids ? 1 : restarts;
    const attempt = async (start: number): Promise<{ lloyd: Lloyd; settled: boolean; cost: number }> => {
      const table = centroids
        ? this.#given(placeNamed(centroids, features), clusters)
        : await this.#chosen(setup, clusters, new Random(seed, start));
      const lloyd = new Lloyd(setup, table);
      const settled = await lloyd.settle(run);
      return { lloyd, settled, cost: starts > 1 ? lloyd.totalCost() : 0 };
    };
    let best = await attempt(0);
    for (let start = 1; start < starts; start++) {
      const next = await attempt(start);
      if (next.cost < best.cost) best = next;
    }
    if (!best.settled)
      run.warn(`The clusters had not settled after ${setup.maxIterations} rounds. Raise maxIterations.`);
    return best.lloyd;
  }

  async #chosen({ points, crew }: LloydSetup, clusters: number, random: Random): Promise<Float64Array> {
    const rows =
      this.options.start === 'random'
        ? chooseAtRandom(points, clusters, random)
        : await chooseSpreadOut(points, clusters, random, crew);
    return placeAt(points, rows, sharedArray(Float64Array, points.featureCount * rows.length));
  }

  #given(table: Float64Array, clusters: number): Float64Array {
    if (this.options.distance !== 'cosine') return table;
    const lengths = lengthsOf(table, clusters);
    if (lengths.includes(0)) {
      throw wrongOption(
        `k-means.centroids[${lengths.indexOf(0)}]`,
        'cosine distance needs a value other than 0.',
      );
    }
    divide(table, lengths, table);
    return table;
  }
}

function withoutEmptyClusters({ centroids, counts, totals }: Lloyd, distance: Distance): CentroidPredictor {
  const filled = Array.from(range(counts.length)).filter((cluster) => counts[cluster] > 0);
  const values =
    filled.length === counts.length
      ? centroids.values
      : centroids.values.filter((_, index) => counts[index % counts.length] > 0);
  return new CentroidPredictor(
    distance,
    values,
    filled.map((cluster) => Math.max(totals[cluster], 0)),
  );
}
