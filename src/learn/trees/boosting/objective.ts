import type { Examples } from '../../../core/data/examples.js';
import { log } from '../../../math/elementary.js';
import { measureTargets, type SupervisedTask } from '../engine/training-rows.js';
import type { Ensemble } from '../ensemble.js';

/** How a task becomes the scores that are boosted. */
export interface Objective {
  readonly link: Ensemble['link'];
  /** The model's sums before any tree. */
  readonly base: Float64Array;
  /** The kernel's scores before any tree. */
  readonly start: readonly number[];
  /** What a score of 1 in the kernel adds to each of the model's sums. */
  readonly units: readonly number[];
  /** Turns label ids or targets into what the kernel learns, in place. */
  standardise(targets: Float64Array): void;
}

/** The share that a label without examples starts from. */
const LEAST_PRIOR = 1e-12;

/** Log loss from the labels' shares, or squared error on targets of mean 0 and deviation 1. */
export function objectiveOf(examples: Examples<SupervisedTask>): Objective {
  const { outputs, weights } = examples;
  if (outputs.form === 'value') return squaredError(examples as Examples<'regress'>);
  const totals = outputs.names.map(() => 0);
  for (let row = 0; row < weights.length; row++) totals[outputs.ids[row]] += weights[row];
  const logits = totals.map((total) => log(Math.max(total / weights.length, LEAST_PRIOR)));
  const start = logits.length === 2 ? [logits[1] - logits[0]] : logits;
  return {
    link: logits.length === 2 ? 'logistic' : 'softmax',
    base: Float64Array.from(start),
    start,
    units: start.map(() => 1),
    standardise: () => undefined,
  };
}

function squaredError(examples: Examples<'regress'>): Objective {
  const spreads = measureTargets(examples);
  return {
    link: 'sum',
    base: Float64Array.from(spreads, ({ mean }) => mean),
    start: spreads.map(() => 0),
    units: spreads.map(({ deviation }) => deviation),
    standardise(targets) {
      for (let index = 0; index < targets.length; index++) {
        const { mean, deviation } = spreads[index % spreads.length];
        targets[index] = (targets[index] - mean) / deviation;
      }
    },
  };
}
