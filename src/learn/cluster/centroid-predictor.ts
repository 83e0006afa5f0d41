import * as v from 'valibot';
import {
  type Centroids,
  costFor,
  DISTANCES,
  type Distance,
  distanceOf,
  measureCentroids,
  rowCost,
} from '../../core/data/distance.js';
import type { SparseRows } from '../../core/data/sparse-rows.js';
import { RowPredictor } from '../../core/model/predictor.js';
import type { SavedState, StateReader } from '../../core/model/saved-state.js';

const fieldsSchema = v.object({
  distance: v.picklist(DISTANCES),
  members: v.pipe(v.array(v.pipe(v.number(), v.minValue(0))), v.minLength(1)),
});

/** Scores a row by its distance to each centroid. For cosine distance the centroids have length 1. */
export class CentroidPredictor extends RowPredictor<'cluster'> {
  static readonly type = 'centroids';

  readonly task = 'cluster';
  readonly outputNames: readonly string[];
  readonly centroids: Centroids;

  /**
   * @param values Feature-major, as in {@link Centroids}.
   * @param members The total weight of the training examples in each cluster.
   */
  constructor(
    readonly distance: Distance,
    values: Float64Array,
    readonly members: readonly number[],
  ) {
    super();
    this.outputNames = members.map((_, cluster) => String(cluster));
    this.centroids = measureCentroids(costFor(distance), values, members.length);
  }

  static restore(state: StateReader): CentroidPredictor {
    const { distance, members } = state.fields(fieldsSchema);
    const values = state.tensor('centroids', Float64Array, state.featureCount * members.length);
    const predictor = new CentroidPredictor(distance, values, members);
    if (!predictor.centroids.sizes.every(Number.isFinite)) state.fail('a centroid is not finite');
    return predictor;
  }

  score(rows: SparseRows, row: number, scores: Float64Array): void {
    const cost = costFor(this.distance);
    if (this.distance === 'cosine') this.#scoreByAngle(rows, row, scores);
    else {
      for (let cluster = 0; cluster < scores.length; cluster++)
        scores[cluster] = distanceOf(cost, rowCost(cost, this.centroids, cluster, rows, row));
    }
  }

  save(): SavedState {
    const { distance, members, centroids } = this;
    return {
      type: CentroidPredictor.type,
      fields: { distance, members },
      tensors: { centroids: centroids.values },
    };
  }

  /** A row of zeros has no direction, and is at a distance of 1 from everything. */
  #scoreByAngle({ offsets, indices, values }: SparseRows, row: number, scores: Float64Array): void {
    const centres = this.centroids.values;
    let squaredLength = 0;
    scores.fill(0);
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
      const value = values[entry] || 0;
      const start = indices[entry] * scores.length;
      squaredLength += value * value;
      for (let cluster = 0; cluster < scores.length; cluster++)
        scores[cluster] += value * centres[start + cluster];
    }
    const length = Math.sqrt(squaredLength) || 1;
    for (let cluster = 0; cluster < scores.length; cluster++)
      scores[cluster] = Math.max(1 - scores[cluster] / length, 0);
  }
}
