import type { Run } from '../compute/run.js';
import type { Examples } from '../core/data/examples.js';
import { formatCount } from '../core/text-table.js';
import { StemmaError } from '../errors/stemma-error.js';
import { range } from '../math/random.js';

/** The rows from which a detector learns what is normal: those with weight that are not marked as anomalies. */
export function expectedRows({ outputs, weights }: Examples<'anomaly'>, run: Run): Int32Array {
  const weighted = range(weights.length).filter((row) => weights[row] > 0);
  const expected = weighted.filter((row) => outputs.ids[row] !== 1);
  if (expected.length === 0) {
    throw new StemmaError(
      'BAD_DATA',
      'Every example is marked as an anomaly. A detector learns from normal ones.',
    );
  }
  const marked = weighted.length - expected.length;
  if (marked > 0) run.note(`Examples marked as anomalies are left out of training: ${formatCount(marked)}.`);
  return expected;
}

/**
 * The share of usual rows that one of some columns may flag for holding something unseen. Together they add at most
 * a fifth to the share that the user asked for.
 */
export function unseenShare(anomalyShare: number, columnCount: number): number {
  return anomalyShare / (5 * columnCount);
}
