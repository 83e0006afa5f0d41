import { badArgument } from '../checks.js';
import type { Entries } from '../entries.js';
import { CompactSparseVector } from './compact-sparse-vector.js';

/**
 * A compact sparse vector that keeps only the sign of each value: -1, 0 or 1.
 *
 * @example
 * TernaryVector.from([2.5, 0, -7]).toArray(); // 1, 0, -1
 */
export class TernaryVector extends CompactSparseVector {
  /** The indices that hold 1, in ascending order. */
  positiveIndices(): number[] {
    return this.entries.filter((value) => value > 0).indexList();
  }

  /** The indices that hold -1, in ascending order. */
  negativeIndices(): number[] {
    return this.entries.filter((value) => value < 0).indexList();
  }

  /** @internal */
  override admit(index: number, value: number): void {
    if (Number.isNaN(value))
      throw badArgument(`The NaN at index ${index} has no sign for a TernaryVector to keep.`);
  }

  /** @internal */
  override write(index: number, value: number): void {
    super.write(index, Math.sign(value));
  }

  /** @internal */
  override writeAll(changes: Entries): void {
    super.writeAll(changes.map(Math.sign));
  }
}
