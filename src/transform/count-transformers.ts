import type { SparseRows } from '../core/data/sparse-rows.js';
import type { Transformer } from '../core/features/transformation.js';
import type { SavedState, StateReader } from '../core/model/saved-state.js';
import { log } from '../math/elementary.js';
import { renumberScope, restoreScope, type Scope, saveScope } from './feature-scope.js';

/** Multiplies each feature by its own factor. */
export class FactorTransformer implements Transformer {
  static readonly type = 'factors';

  constructor(readonly factors: Float32Array) {}

  static restore(state: StateReader): FactorTransformer {
    return new FactorTransformer(state.tensor('factors', Float32Array, state.featureCount));
  }

  apply(rows: SparseRows): SparseRows {
    const { indices, values } = rows;
    const { factors } = this;
    for (let entry = 0; entry < values.length; entry++) values[entry] *= factors[indices[entry]];
    return rows;
  }

  save(): SavedState {
    return { type: FactorTransformer.type, tensors: { factors: this.factors } };
  }

  renumber(oldIds: Int32Array, refitted?: this): Transformer {
    return new FactorTransformer(
      Float32Array.from(oldIds, (old, id) => (old < 0 ? (refitted?.factors[id] ?? 1) : this.factors[old])),
    );
  }
}

/** Nearly all counts are small, so their logarithms come from a table. */
const DAMPED_COUNTS = Float64Array.from({ length: 64 }, (_, count) => 1 + log(count));

/** Replaces a value v above 1 by 1 + ln v. */
export class SublinearTransformer implements Transformer {
  static readonly type = 'sublinear';

  constructor(readonly scope: Scope) {}

  static restore(state: StateReader): SublinearTransformer {
    return new SublinearTransformer(restoreScope(state));
  }

  apply(rows: SparseRows): SparseRows {
    const { indices, values } = rows;
    const { scope } = this;
    for (let entry = 0; entry < values.length; entry++) {
      const count = values[entry];
      if (!(count > 1) || (scope && !scope[indices[entry]])) continue;
      values[entry] = count === (count & 63) ? DAMPED_COUNTS[count & 63] : 1 + log(count);
    }
    return rows;
  }

  save(): SavedState {
    return saveScope(SublinearTransformer.type, this.scope);
  }

  renumber(oldIds: Int32Array, refitted?: this): Transformer {
    return new SublinearTransformer(renumberScope(this.scope, oldIds, refitted?.scope));
  }
}

/** Scales each row to a Euclidean length of 1. A row of zeros stays as it is, and so do missing values. */
export class UnitLengthTransformer implements Transformer {
  static readonly type = 'unit-length';

  constructor(readonly scope: Scope) {}

  static restore(state: StateReader): UnitLengthTransformer {
    return new UnitLengthTransformer(restoreScope(state));
  }

  apply(rows: SparseRows): SparseRows {
    for (let row = 1; row < rows.offsets.length; row++)
      this.#scaleRow(rows, rows.offsets[row - 1], rows.offsets[row]);
    return rows;
  }

  save(): SavedState {
    return saveScope(UnitLengthTransformer.type, this.scope);
  }

  renumber(oldIds: Int32Array, refitted?: this): Transformer {
    return new UnitLengthTransformer(renumberScope(this.scope, oldIds, refitted?.scope));
  }

  #scaleRow({ indices, values }: SparseRows, start: number, end: number): void {
    const { scope } = this;
    let squares = 0;
    for (let entry = start; entry < end; entry++) {
      const square = values[entry] * values[entry];
      if (square > 0 && (!scope || scope[indices[entry]])) squares += square;
    }
    const factor = squares > 0 ? 1 / Math.sqrt(squares) : 1;
    for (let entry = start; entry < end; entry++)
      if (!scope || scope[indices[entry]]) values[entry] *= factor;
  }
}
