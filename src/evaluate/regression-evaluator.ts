import { DEFAULT_TARGET } from '../core/data/read-output.js';
import type { EvaluationProvenance } from '../core/provenance.js';
import type { Output } from '../core/tasks.js';
import { quote, quoteList } from '../errors/stemma-error.js';
import { badExample, type Origin, RowEvaluator, type TestBatch } from './evaluator.js';
import { Reservoir, Shortlist } from './keeping.js';
import { type Miss, RegressionEvaluation, type TargetScores } from './regression-evaluation.js';

const SAMPLE_SIZE = 2000;

/** Sums of the squares of larger values can overflow. */
const LARGEST_VALUE = 1e140;

/** Gathers a {@link RegressionEvaluation} in constant memory. Targets are matched by name. */
export class RegressionEvaluator extends RowEvaluator<'regress'> {
  readonly #tallies = this.model.outputNames.map((target) => new TargetTally(target));

  protected addRow(
    truth: Output<'regress'>,
    scores: Float64Array,
    row: number,
    batch: TestBatch<'regress'>,
  ): void {
    const origin = (): Origin => batch.origin(row);
    this.#tallies.forEach((tally, position) => {
      tally.add(this.#actual(truth, tally.target, origin), scores[position], origin);
    });
  }

  finish(provenance: EvaluationProvenance): RegressionEvaluation {
    return new RegressionEvaluation(
      provenance,
      this.#tallies.map((tally) => tally.finish()),
    );
  }

  /** A lone target that either side left unnamed matches any name. */
  #actual(truth: Output<'regress'>, target: string, origin: () => Origin): number {
    if (Object.hasOwn(truth, target)) return truth[target];
    const names = Object.keys(truth);
    const lone = names.length === 1 && this.#tallies.length === 1;
    if (lone && [target, names[0]].includes(DEFAULT_TARGET)) return truth[names[0]];
    throw badExample(origin(), `The data has no target ${quote(target)}, only ${quoteList(names)}.`);
  }
}

/** The running sum of squared deviations from the mean, by Welford's update, which does not cancel. */
class Spread {
  squares = 0;
  #mean = 0;
  #count = 0;

  add(value: number): void {
    const gap = value - this.#mean;
    this.#mean += gap / ++this.#count;
    this.squares += gap * (value - this.#mean);
  }
}

class TargetTally {
  readonly #actual = new Spread();
  readonly #errors = new Spread();
  readonly #sample = new Reservoir<TargetScores['sample'][number]>(SAMPLE_SIZE);
  readonly #misses = new Shortlist<Miss>();
  #squaredErrors = 0;
  #absoluteErrors = 0;
  #count = 0;

  constructor(readonly target: string) {}

  add(actual: number, predicted: number, origin: () => Origin): void {
    if (Math.max(Math.abs(actual), Math.abs(predicted)) > LARGEST_VALUE) {
      const values = `is ${actual} and is predicted as ${predicted}`;
      throw badExample(
        origin(),
        `${quote(this.target)} ${values}, which is too large to measure. Use a larger unit.`,
      );
    }
    const error = actual - predicted;
    this.#count++;
    this.#actual.add(actual);
    this.#errors.add(error);
    this.#squaredErrors += error * error;
    this.#absoluteErrors += Math.abs(error);
    this.#sample.offer(() => ({ actual, predicted }));
    if (error !== 0) this.#misses.offer(Math.abs(error), () => ({ ...origin(), actual, predicted }));
  }

  finish(): TargetScores {
    const total = this.#actual.squares;
    const explained = (left: number): number => (total > 0 ? 1 - left / total : Number(left === 0));
    return {
      target: this.target,
      rmse: Math.sqrt(this.#squaredErrors / this.#count),
      mae: this.#absoluteErrors / this.#count,
      ...(this.#count > 1 && {
        r2: explained(this.#squaredErrors),
        explainedVariance: explained(this.#errors.squares),
      }),
      sample: this.#sample.items,
      misses: this.#misses.items,
    };
  }
}
