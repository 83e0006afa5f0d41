import type { CrossValidation } from '../workflow/selection/cross-validation.js';
import { HEADLINES } from '../workflow/selection/metrics.js';

/** What `--json` prints of figures that come from the training data and not from a test set. */
export function estimateJson({ metrics, spread, split, folds }: CrossValidation): Record<string, unknown> {
  return {
    metrics,
    estimate: { method: folds.length > 1 ? 'cross-validation' : 'holdout', split, spread, folds },
  };
}

/** The same for people. */
export function estimateLines(estimate: CrossValidation): string {
  const names: readonly string[] = HEADLINES[estimate.task];
  const figures = names
    .filter((name) => name in estimate.metrics)
    .map((name) => `${name} ${estimate.format(name)}`);
  return `Estimated on ${estimate.method}:\n  ${figures.join(', ') || `meanDistance ${estimate.format('meanDistance')}`}`;
}
