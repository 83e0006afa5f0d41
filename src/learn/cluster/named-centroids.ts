import type { Feature } from '../../core/features/feature-sink.js';
import type { Model } from '../../core/model/model.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { range } from '../../math/random.js';
import { CentroidPredictor } from './centroid-predictor.js';

/** The centre of a cluster, spelt out. */
export interface NamedCentroid {
  /** The cluster's number in predictions. */
  readonly cluster: number;
  /** The total weight of its training examples, which is usually their number. */
  readonly size: number;
  /**
   * Its features that are not 0, as the trainer saw them after any transformations. Those that most exceed
   * their mean over all clusters come first, so the first few say what the cluster is about.
   */
  readonly features: readonly Feature[];
}

/**
 * The centroids of a k-means model, with their features by name.
 *
 * @example
 * for (const { cluster, features } of centroidsOf(model, { top: 5 })) console.log(cluster, features);
 */
export function centroidsOf(
  { predictor, features }: Pick<Model, 'predictor' | 'features'>,
  { top = Number.POSITIVE_INFINITY }: { readonly top?: number } = {},
): NamedCentroid[] {
  if (!(predictor instanceof CentroidPredictor)) {
    throw new StemmaError('UNSUPPORTED', 'Only a model from "k-means" has centroids.');
  }
  if (!(top >= 0)) throw new StemmaError('BAD_ARGUMENT', `top must be 0 or more, not ${top}.`);
  const { members, centroids } = predictor;
  const valueAt = (id: number, cluster: number): number => centroids.values[id * members.length + cluster];
  const total = members.reduce((sum, size) => sum + size, 0) || 1;
  const overall = new Float64Array(features.size).map((_, id) =>
    members.reduce((mean, size, cluster) => mean + (size / total) * valueAt(id, cluster), 0),
  );
  return members.map((size, cluster) => {
    const excess = overall.map((mean, id) => valueAt(id, cluster) - mean);
    const ids = range(features.size).filter((id) => valueAt(id, cluster) !== 0);
    const first = ids.sort((a, b) => excess[b] - excess[a] || a - b).subarray(0, top);
    return {
      cluster,
      size,
      features: Array.from(first, (id) => ({ name: features.name(id), value: valueAt(id, cluster) })),
    };
  });
}
