import type { SavedState, StateReader } from '../core/model/saved-state.js';
import { log } from '../math/elementary.js';
import { type PickSlots, ValueTransformer } from './value-transformer.js';

/** Maps x to (x - centre) × factor + shift. */
export class AffineTransformer extends ValueTransformer {
  static readonly type = 'affine';

  constructor(
    ids: Int32Array,
    readonly centres: Float64Array,
    readonly factors: Float64Array,
    readonly shifts: Float64Array,
  ) {
    super(ids);
  }

  static restore(state: StateReader): AffineTransformer {
    const ids = restoreIds(state);
    const [centres, factors, shifts] = ['centres', 'factors', 'shifts'].map((name) =>
      restoreFinite(state, name, ids.length),
    );
    return new AffineTransformer(ids, centres, factors, shifts);
  }

  map(value: number, slot: number): number {
    return (value - this.centres[slot]) * this.factors[slot] + this.shifts[slot];
  }

  save(): SavedState {
    const { ids, centres, factors, shifts } = this;
    return { type: AffineTransformer.type, tensors: { ids, centres, factors, shifts } };
  }

  protected with(ids: Int32Array, pick: PickSlots): ValueTransformer {
    return new AffineTransformer(ids, pick(this.centres), pick(this.factors), pick(this.shifts));
  }
}

/** Replaces a missing value by the feature's own stand-in. */
export class FillTransformer extends ValueTransformer {
  static readonly type = 'fill';

  constructor(
    ids: Int32Array,
    readonly fills: Float64Array,
  ) {
    super(ids);
  }

  static restore(state: StateReader): FillTransformer {
    const ids = restoreIds(state);
    return new FillTransformer(ids, restoreFinite(state, 'fills', ids.length));
  }

  map(value: number, slot: number): number {
    return Number.isNaN(value) ? this.fills[slot] : value;
  }

  save(): SavedState {
    return { type: FillTransformer.type, tensors: { ids: this.ids, fills: this.fills } };
  }

  protected with(ids: Int32Array, pick: PickSlots): ValueTransformer {
    return new FillTransformer(ids, pick(this.fills));
  }
}

/** Maps x to the number of the feature's edges that lie below it. */
export class BinTransformer extends ValueTransformer {
  static readonly type = 'bins';

  /** @param edges The same number of rising edges for each feature in turn. Unused ones are infinite. */
  constructor(
    ids: Int32Array,
    readonly edges: Float64Array,
  ) {
    super(ids);
  }

  static restore(state: StateReader): BinTransformer {
    const ids = restoreIds(state);
    const edges = state.tensor('edges', Float64Array);
    if (edges.length % Math.max(ids.length, 1) !== 0)
      state.fail('its features have unequal numbers of edges');
    return new BinTransformer(ids, edges);
  }

  map(value: number, slot: number): number {
    if (Number.isNaN(value)) return value;
    const width = this.edges.length / this.ids.length;
    let [low, high] = [0, width];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.edges[slot * width + middle] < value) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  save(): SavedState {
    return { type: BinTransformer.type, tensors: { ids: this.ids, edges: this.edges } };
  }

  protected with(ids: Int32Array, pick: PickSlots): ValueTransformer {
    return new BinTransformer(ids, pick(this.edges));
  }
}

/** Maps x to sign(x) × ln(1 + |x| / unit). */
export class LogTransformer extends ValueTransformer {
  static readonly type = 'signed-log';

  constructor(
    ids: Int32Array,
    readonly unit: number,
  ) {
    super(ids);
  }

  static restore(state: StateReader): LogTransformer {
    const [unit] = restoreFinite(state, 'unit', 1);
    if (unit <= 0) state.fail('its unit is not above 0');
    return new LogTransformer(restoreIds(state), unit);
  }

  map(value: number): number {
    return Math.sign(value) * log(1 + Math.min(Math.abs(value) / this.unit, Number.MAX_VALUE));
  }

  save(): SavedState {
    return { type: LogTransformer.type, tensors: { ids: this.ids, unit: Float64Array.of(this.unit) } };
  }

  protected with(ids: Int32Array): ValueTransformer {
    return new LogTransformer(ids, this.unit);
  }
}

function restoreIds(state: StateReader): Int32Array {
  const ids = state.tensor('ids', Int32Array);
  const rise = ids.every((id, slot) => id > (slot === 0 ? -1 : ids[slot - 1]) && id < state.featureCount);
  return rise ? ids : state.fail('its features are out of order or unknown');
}

function restoreFinite(state: StateReader, name: string, length: number): Float64Array {
  const tensor = state.tensor(name, Float64Array, length);
  return tensor.every(Number.isFinite) ? tensor : state.fail(`"${name}" holds a value that is not finite`);
}
