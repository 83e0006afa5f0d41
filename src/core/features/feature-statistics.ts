import { quote, StemmaError } from '../../errors/stemma-error.js';
import { rowCount, type SparseRows } from '../data/sparse-rows.js';
import type { FeatureMap } from './feature-map.js';

/** One feature over a dataset. Rows that lack the feature count as 0; missing values (NaN) are left out. */
export interface FeatureInfo {
  readonly name: string;
  readonly id: number;
  /** The number of rows that hold a value for the feature. */
  readonly count: number;
  /** The number of rows in which it is missing. */
  readonly missing: number;
  readonly min: number;
  readonly max: number;
  readonly mean: number;
  /** The population variance: the mean squared distance from the mean. */
  readonly variance: number;
}

/** The statistics of every feature, as arrays indexed by id. See {@link FeatureInfo} for their meaning. */
export class FeatureStatistics {
  readonly count: Int32Array;
  readonly missing: Int32Array;
  readonly min: Float64Array;
  readonly max: Float64Array;
  readonly mean: Float64Array;
  readonly #rows: SparseRows;
  readonly #features: FeatureMap;
  #variance: Float64Array | undefined;

  /** @internal */
  constructor(rows: SparseRows, features: FeatureMap) {
    const { size } = features;
    this.#rows = rows;
    this.#features = features;
    this.count = new Int32Array(size);
    this.missing = new Int32Array(size);
    this.min = new Float64Array(size).fill(Number.POSITIVE_INFINITY);
    this.max = new Float64Array(size).fill(Number.NEGATIVE_INFINITY);
    this.mean = new Float64Array(size);
    this.#measureLocation(rows);
  }

  /** It takes a second pass over the rows, and so is worked out on first use. */
  get variance(): Float64Array {
    this.#variance ??= this.#measureSpread(this.#rows);
    return this.#variance;
  }

  /** The statistics of one feature. */
  get(name: string): FeatureInfo {
    const id = this.#features.id(name);
    if (id === undefined) throw new StemmaError('BAD_ARGUMENT', `There is no feature named ${quote(name)}.`);
    const { count, missing, min, max, mean, variance } = this;
    const counts = { count: count[id], missing: missing[id] };
    return { name, id, ...counts, min: min[id], max: max[id], mean: mean[id], variance: variance[id] };
  }

  #measureLocation(rows: SparseRows): void {
    const { indices, values } = rows;
    const { count, missing, min, max, mean } = this;
    for (let entry = 0; entry < indices.length; entry++) {
      const id = indices[entry];
      const value = values[entry];
      if (Number.isNaN(value)) {
        missing[id]++;
        continue;
      }
      count[id]++;
      mean[id] += value;
      if (value < min[id]) min[id] = value;
      if (value > max[id]) max[id] = value;
    }
    for (let id = 0; id < count.length; id++) {
      const known = rowCount(rows) - missing[id];
      if (count[id] < known || known === 0) {
        min[id] = Math.min(min[id], 0);
        max[id] = Math.max(max[id], 0);
      }
      // A constant must have exactly no variance, which a rounded sum would not give.
      mean[id] = min[id] === max[id] ? min[id] : mean[id] / known;
    }
  }

  #measureSpread(rows: SparseRows): Float64Array {
    const { indices, values } = rows;
    const { count, missing, mean } = this;
    const variance = new Float64Array(mean.length);
    for (let entry = 0; entry < indices.length; entry++) {
      const deviation = values[entry] - mean[indices[entry]];
      if (!Number.isNaN(deviation)) variance[indices[entry]] += deviation * deviation;
    }
    for (let id = 0; id < count.length; id++) {
      const known = rowCount(rows) - missing[id];
      variance[id] = (variance[id] + (known - count[id]) * mean[id] * mean[id]) / Math.max(known, 1);
    }
    return variance;
  }
}

/** The number of rows in which each feature appears. */
export function countRowsPerFeature({ indices }: SparseRows, featureCount: number): Int32Array {
  const counts = new Int32Array(featureCount);
  for (let entry = 0; entry < indices.length; entry++) counts[indices[entry]]++;
  return counts;
}
