import type { Moments } from './moments.js';

/** A feature's position among the candidates, and what its presence adds to the score. */
export interface Term {
  readonly position: number;
  readonly weight: number;
}

/** The best intercept for some terms, and their weighted R². A score that never changes is fitted perfectly. */
export function assess(
  terms: readonly Term[],
  moments: Moments,
  output: number,
): { intercept: number; fit: number } {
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
  return { fit: variance > 0 ? 1 - Math.max(unexplained, 0) / variance : 1, intercept };
}
