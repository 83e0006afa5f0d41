import type { Run } from '../../compute/run.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { argmax } from '../../math/elementary.js';
import { rowCount, type SparseRows } from '../data/sparse-rows.js';
import type { FeatureSpace } from '../features/feature-space.js';
import type { Prediction, RowTask, Task } from '../tasks.js';
import type { SavedState } from './saved-state.js';

/** What a trainer learns. Its class also has the static members of a `Restorer`. */
export abstract class Predictor<T extends Task = Task> {
  abstract readonly task: T;
  /** The labels, tags, regression targets or cluster names. */
  abstract readonly outputNames: readonly string[];

  /** Predicts on a raw input, which `space` turns into rows. */
  abstract predict<Input>(input: Input, space: FeatureSpace<Input>): Prediction<T>;

  abstract save(): SavedState;
}

/**
 * A predictor that scores one row at a time. It gives a score for each output name, which is:
 *
 * - `classify`: the label's probability. They sum to 1.
 * - `multi-label`: the label's own probability.
 * - `regress`: the target's value.
 * - `cluster`: the distance to the centroid.
 * - `anomaly`: one score only, above 0 for an anomaly.
 */
export abstract class RowPredictor<T extends RowTask = RowTask> extends Predictor<T> {
  /** Overwrites all of `scores`. Rows can hold NaN for missing values, which must not reach the scores. */
  abstract score(rows: SparseRows, row: number, scores: Float64Array): void;

  /** Whether only {@link scoreAll} works, as for a model that another runtime runs. */
  get asynchronous(): boolean {
    return false;
  }

  /** The scores of all rows, row by row. */
  async scoreAll(rows: SparseRows, run: Run): Promise<Float64Array> {
    const width = this.outputNames.length;
    const all = new Float64Array(rowCount(rows) * width);
    const scores = new Float64Array(width);
    for (let row = 0; row < rowCount(rows); row++) {
      this.score(rows, row, scores);
      for (let name = 0; name < width; name++) all[row * width + name] = scores[name];
      if (row % 256 === 255) await run.pause();
    }
    return all;
  }

  predict<Input>(input: Input, space: FeatureSpace<Input>): Prediction<T> {
    const raw = space.rawRows(input);
    const scores = new Float64Array(this.outputNames.length);
    this.score(space.transform(raw), 0, scores);
    return this.toPrediction(scores, raw.indices.length > 0);
  }

  /** @internal Spells scores out as the task's prediction. */
  toPrediction(scores: Float64Array, anyKnownFeature: boolean): Prediction<T> {
    if (scores.some(Number.isNaN)) {
      throw new StemmaError(
        'BAD_DATA',
        'The input has values too large for the model to give a finite answer.',
      );
    }
    const prediction = spell(this.task, this.outputNames, scores);
    return anyKnownFeature ? prediction : { ...prediction, noKnownFeatures: true };
  }
}

function spell(task: RowTask, names: readonly string[], scores: Float64Array): Prediction<RowTask> {
  const byName = (): Record<string, number> =>
    Object.fromEntries(names.map((name, position) => [name, scores[position]]));
  switch (task) {
    case 'classify': {
      const best = argmax(scores);
      return { label: names[best], probability: scores[best], scores: byName() };
    }
    case 'multi-label':
      return { labels: names.filter((_, position) => scores[position] >= 0.5), scores: byName() };
    case 'regress':
      return names.length === 1 ? { value: scores[0] } : { value: scores[0], values: byName() };
    case 'cluster': {
      const cluster = argmax(scores.map((distance) => -distance));
      return { cluster, distance: scores[cluster] };
    }
    case 'anomaly':
      return { anomaly: scores[0] > 0, score: scores[0] };
  }
}
