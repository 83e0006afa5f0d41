import type { Run } from '../../compute/run.js';
import type { Moments } from './moments.js';
import type { Term } from './surrogate.js';

/** A gain or a variance below this share of the whole is rounding error. */
const NEGLIGIBLE = 1e-10;

/** One chosen feature, made orthogonal to those chosen before it and scaled to a variance of 1. */
interface Step {
  readonly position: number;
  /** Its covariance with every feature: a column of the Cholesky factor. */
  readonly loadings: Float64Array;
  /** Its covariance with the score. */
  readonly effect: number;
}

/**
 * Fits each output by weighted least squares on at most `most` features, each time adding the feature that
 * lowers the error most (orthogonal least squares; Chen, Billings and Luo 1989). Nothing is shrunk, so a
 * weight is the change in the score that its feature brings.
 */
export async function selectForwards(moments: Moments, most: number, run: Run): Promise<Term[][]> {
  const surrogates: Term[][] = [];
  for (let output = 0; output < moments.outputCount; output++) {
    surrogates.push(solve(await choose(moments, output, most, run)));
  }
  return surrogates;
}

async function choose(moments: Moments, output: number, most: number, run: Run): Promise<Step[]> {
  const score = moments.ofScore(output);
  // Both hold what the chosen features leave unexplained, so adding feature f gains effects[f]² / variances[f].
  const effects = score.covariances.slice();
  const variances = moments.variances();
  const steps: Step[] = [];
  while (steps.length < most) {
    const position = bestFeature(effects, variances, NEGLIGIBLE * score.variance);
    if (position < 0) break;
    const deviation = Math.sqrt(variances[position]);
    const loadings = moments.covariancesWith(position).slice();
    for (const step of steps) subtract(loadings, step.loadings[position], step.loadings);
    standardise(loadings, deviation, variances);
    const effect = effects[position] / deviation;
    subtract(effects, effect, loadings);
    steps.push({ position, loadings, effect });
    await run.pause();
  }
  return steps;
}

function bestFeature(effects: Float64Array, variances: Float64Array, leastGain: number): number {
  let best = -1;
  let bestGain = leastGain;
  for (let feature = 0; feature < effects.length; feature++) {
    const gain = (effects[feature] * effects[feature]) / variances[feature];
    if (variances[feature] > NEGLIGIBLE && gain > bestGain) {
      best = feature;
      bestGain = gain;
    }
  }
  return best;
}

/** Scales a new step's loadings, and takes what they explain from the variances. */
function standardise(loadings: Float64Array, deviation: number, variances: Float64Array): void {
  for (let feature = 0; feature < loadings.length; feature++) {
    loadings[feature] /= deviation;
    variances[feature] -= loadings[feature] * loadings[feature];
  }
}

function subtract(from: Float64Array, factor: number, values: Float64Array): void {
  for (let index = 0; index < from.length; index++) from[index] -= factor * values[index];
}

/** Back substitution. The steps measure the lack of a feature, and a term its presence, so the sign turns. */
function solve(steps: readonly Step[]): Term[] {
  const terms: Term[] = [];
  for (const { position, loadings, effect } of steps.toReversed()) {
    const rest = terms.reduce((sum, later) => sum + loadings[later.position] * later.weight, effect);
    terms.push({ position, weight: -rest / loadings[position] });
  }
  return terms;
}
