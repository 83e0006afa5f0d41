import type { Dataset } from '../core/data/dataset.js';
import { quote, StemmaError } from '../errors/stemma-error.js';

/** Sums of squares of values up to this size stay finite in float64. */
const LARGEST_VALUE = 1e100;

/** Refuses data whose squares would overflow, for the trainers that work with distances or variances. */
export function refuseHugeFeatures({ examples, features }: Dataset): void {
  const { indices, values } = examples.rows;
  for (let entry = 0; entry < values.length; entry++) {
    if (Math.abs(values[entry]) <= LARGEST_VALUE) continue;
    throw new StemmaError(
      'BAD_DATA',
      `The feature ${quote(features.name(indices[entry]))} has the value ${values[entry]}, and this trainer ` +
        `takes sizes up to ${LARGEST_VALUE}. Scale the feature, or fix the value.`,
    );
  }
}
