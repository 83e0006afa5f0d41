import type { Examples } from '../../../core/data/examples.js';
import { shuffledByLabel, splitPositions } from '../../../core/data/split.js';
import { range } from '../../../math/random.js';
import type { SupervisedTask } from '../engine/training-rows.js';

/** The rows of the table in the order that a model takes them: first the `fitted` that it learns from. */
export interface Fold {
  readonly order: Int32Array;
  readonly fitted: number;
}

/** How the number of rounds is found. */
export interface RoundPlan {
  /** Models that are boosted only to count the rounds, which the final one then runs. */
  readonly trials: readonly Fold[];
  /** If it holds rows out, it stops by them. */
  readonly final: Fold;
}

/** With fewer examples, held-out loss is too noisy to go by. */
export const FEWEST_TO_STOP_EARLY = 30;

/** With fewer examples, none can be spared from the final model, and cross-validation is quick. */
const FEWEST_TO_HOLD_OUT = 10_000;

const TRIAL_COUNT = 3;

/** Learns from the first `fitted` rows, and stops by any others. */
export function planWhole(fitted: number, rowCount = fitted): RoundPlan {
  return { trials: [], final: { order: range(rowCount), fitted } };
}

/** Stops by a holdout, or for small data by cross-validation. */
export function planEarlyStopping(
  examples: Examples<SupervisedTask>,
  share: number,
  seed: number,
): RoundPlan {
  const count = examples.weights.length;
  const labels = examples.outputs.form === 'label' ? examples.outputs.ids : undefined;
  if (count >= FEWEST_TO_HOLD_OUT) {
    const { train, test } = splitPositions(count, share, seed, labels);
    return { trials: [], final: foldOf(train, test) };
  }
  const shuffled = shuffledByLabel(count, seed, labels);
  const trials = Array.from({ length: TRIAL_COUNT }, (_, trial) =>
    foldOf(
      shuffled.filter((_, position) => position % TRIAL_COUNT !== trial).sort(),
      shuffled.filter((_, position) => position % TRIAL_COUNT === trial).sort(),
    ),
  );
  return { ...planWhole(count), trials };
}

function foldOf(fitted: Int32Array, held: Int32Array): Fold {
  const order = new Int32Array(fitted.length + held.length);
  order.set(fitted);
  order.set(held, fitted.length);
  return { order, fitted: fitted.length };
}
