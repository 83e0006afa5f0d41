import { Run, type RunOptions } from '../../compute/run.js';
import { locate, quote, StemmaError } from '../../errors/stemma-error.js';
import { concatenateRows } from '../data/sparse-rows.js';
import type { FeatureMap } from '../features/feature-map.js';
import type { FeatureSpace } from '../features/feature-space.js';
import type { ModelProvenance } from '../provenance.js';
import type { Prediction, Task } from '../tasks.js';
import { fingerprintOf, learnedState } from './fingerprint.js';
import { type Predictor, RowPredictor } from './predictor.js';
import type { SavedState } from './saved-state.js';

const BATCH_SIZE = 256;

/**
 * A trained model. It owns its whole path, from featurizer to weights, so it predicts on raw input.
 *
 * @example
 * const { label, probability } = model.predict('Win a free cruise!');
 */
export class Model<Input = unknown, T extends Task = Task> {
  readonly space: FeatureSpace<Input>;
  readonly predictor: Predictor<T>;
  readonly provenance: ModelProvenance;
  #learned: SavedState | undefined;
  #fingerprint: string | undefined;

  /** @internal A model from a file keeps the state that it was read from, and so its fingerprint. */
  constructor(parts: Pick<Model<Input, T>, 'space' | 'predictor' | 'provenance'>, learned?: SavedState) {
    this.#learned = learned;
    this.space = parts.space;
    this.predictor = parts.predictor;
    this.provenance = parts.provenance;
  }

  get task(): T {
    return this.predictor.task;
  }

  get features(): FeatureMap {
    return this.space.features;
  }

  /** The labels or tags (numbers first by value, then the rest by code unit), or the regression targets. */
  get outputNames(): readonly string[] {
    return this.predictor.outputNames;
  }

  /** A SHA-256 over the recipe and what was learned. The same data, options and seed give the same one. */
  get fingerprint(): string {
    this.#fingerprint ??= fingerprintOf(this.space, this.learned, this.provenance);
    return this.#fingerprint;
  }

  /** Whether the model runs a neural network, so that it needs {@link predictAll} instead of `predict`. */
  get asynchronous(): boolean {
    return (
      this.space.featurizer.asynchronous ||
      (this.predictor instanceof RowPredictor && this.predictor.asynchronous)
    );
  }

  /** @internal */
  get learned(): SavedState {
    this.#learned ??= learnedState(this.space, this.predictor);
    return this.#learned;
  }

  /** Predicts on one raw input. */
  predict(input: Input): Prediction<T> {
    if (this.asynchronous) {
      throw new StemmaError(
        'UNSUPPORTED',
        'This model runs asynchronously. Use "await model.predictAll([input])".',
      );
    }
    return this.predictor.predict(input, this.space);
  }

  /** Predicts on many inputs, in order, without holding up the event loop. It works for every model. */
  async predictAll(inputs: Iterable<Input>, options: RunOptions = {}): Promise<Prediction<T>[]> {
    if (typeof inputs === 'string')
      throw new StemmaError('BAD_ARGUMENT', 'predictAll takes a list of inputs, not one string.');
    const run = new Run(options);
    const all = [...inputs];
    const predictions: Prediction<T>[] = [];
    while (predictions.length < all.length) {
      const first = predictions.length;
      const batch = all.slice(first, first + BATCH_SIZE);
      predictions.push(
        ...(await this.space.prepared(batch, run, () => this.#predictBatch(batch, first, run))),
      );
      run.progress('predicting', predictions.length, all.length);
      await run.pause();
    }
    return predictions;
  }

  async #predictBatch(batch: readonly Input[], first: number, run: Run): Promise<Prediction<T>[]> {
    const { predictor, space } = this;
    const each = <Result>(use: (input: Input) => Result): Result[] =>
      batch.map((input, position) => {
        try {
          return use(input);
        } catch (error) {
          throw locate(error, { row: first + position + 1 });
        }
      });
    if (!(predictor instanceof RowPredictor)) return each((input) => predictor.predict(input, space));
    const raw = each((input) => space.rawRows(input));
    const scores = await predictor.scoreAll(space.transform(concatenateRows(raw)), run);
    const width = predictor.outputNames.length;
    return raw.map(({ indices }, row) =>
      predictor.toPrediction(scores.subarray(row * width, (row + 1) * width), indices.length > 0),
    );
  }
}

/** Refuses anything but a model as the first argument of `caller`. */
export function requireModel(value: unknown, caller: string): void {
  if (value instanceof Model) return;
  throw new StemmaError('BAD_ARGUMENT', `${caller} takes a model first, not ${quote(value)}.`);
}
