import { badArgument } from '../checks.js';
import { SparseHashVector } from './sparse-hash-vector.js';

/**
 * A hash-backed vector of whole numbers, such as counts. It refuses a fraction, and a number too large to
 * be exact, where a typed array would round or wrap around.
 */
export class IntegerVector extends SparseHashVector {
  /** @internal */
  override admit(index: number, value: number): void {
    if (Number.isSafeInteger(value)) return;
    throw badArgument(
      `An IntegerVector holds whole numbers below 2^53 in size, not ${value} at index ${index}. Round it, or use a SparseHashVector.`,
    );
  }
}
