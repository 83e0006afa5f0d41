import type { Moments } from './moments.js';

/** A feature's position among the candidates, and what its presence adds to the score. */
export interface Term {
  readonly position: number;
  readonly weight: number;
}

/** A linear model of one output's score. */
export interface Surrogate {
  readonly terms: readonly Term[];
  readonly intercept: number;
  /** The weighted variance of the score, and that of the surrogate's errors. */
  readonly variance: number;
  readonly unexplained: number;
}

/** The weighted R². A score that never changes is fitted perfectly. */
export function fitOf({ variance, unexplained }: Surrogate): number {
  return variance > 0 ? 1 - unexplained / variance : 1;
}

/** Gives some terms their best intercept, and measures their errors. */
export function assess(terms: readonly Term[], moments: Moments, output: number): Surrogate {
  const { mean, variance, covariances } = moments.ofScore(output);
  // Up to a constant the residual is y + Σ wᵢ xᵢ, where xᵢ is the lack of feature i. So its variance is
  // var(y) + 2 Σ wᵢ cov(xᵢ, y) + Σ Σ wᵢ wⱼ cov(xᵢ, xⱼ), and no pass over the samples is needed.
  let unexplained = variance;
  let intercept = mean;
  for (const { position, weight } of terms) {
    const withOthers = moments.covariancesWith(position);
    unexplained += 2 * weight * covariances[position];
    for (const other of terms) unexplained += weight * other.weight * withOthers[other.position];
    intercept -= weight * (1 - moments.means[position]);
  }
  return { terms, intercept, variance, unexplained: Math.max(unexplained, 0) };
}
