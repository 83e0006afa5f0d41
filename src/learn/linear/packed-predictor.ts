import * as v from 'valibot';
import { outputNamesSchema, type SavedState, type StateReader } from '../../core/model/saved-state.js';
import { LinearPredictor, type LinearTask, type LinearWeights } from './linear-predictor.js';

/**
 * Weights as a compressed file holds them. The weight of feature f for output k is 0 if its bit is clear, and
 * otherwise the next of `values`, times `units[k]`, times 2 to the power of `exponents[f]` if there are any.
 */
export interface PackedWeights {
  /** A bit for each weight in feature-major order, from the lowest of each byte. */
  readonly present: Uint8Array;
  readonly values: Int8Array | Float32Array;
  readonly exponents?: Int8Array;
  readonly units: Float64Array;
  readonly biases: Float64Array;
}

const fieldsSchema = v.object({
  task: v.picklist(['classify', 'multi-label', 'regress']),
  outputNames: outputNamesSchema,
});

/** A linear predictor that is small in its file. In memory it is like any other. */
export class PackedLinearPredictor<T extends LinearTask = LinearTask> extends LinearPredictor<T> {
  static override readonly type = 'packed-linear';

  constructor(
    task: T,
    outputNames: readonly string[],
    featureCount: number,
    private readonly packed: PackedWeights,
  ) {
    super(task, outputNames, unpack(packed, featureCount));
  }

  static override restore(state: StateReader): LinearPredictor {
    const { task, outputNames } = state.fields(fieldsSchema);
    const { featureCount } = state;
    const present = state.tensor('present', Uint8Array, Math.ceil((featureCount * outputNames.length) / 8));
    let count = 0;
    for (let bits of present) for (; bits !== 0; bits &= bits - 1) count++;
    const exponents = state.has('exponents') ? state.tensor('exponents', Int8Array, featureCount) : undefined;
    return new PackedLinearPredictor(task, outputNames, featureCount, {
      present,
      values: exponents
        ? state.tensor('values', Int8Array, count)
        : state.tensor('values', Float32Array, count),
      ...(exponents && { exponents }),
      units: state.tensor('units', Float64Array, outputNames.length),
      biases: state.tensor('biases', Float64Array, outputNames.length),
    });
  }

  override save(): SavedState {
    const { task, outputNames, packed } = this;
    return { type: PackedLinearPredictor.type, fields: { task, outputNames }, tensors: { ...packed } };
  }
}

function unpack(
  { present, values, exponents, units, biases }: PackedWeights,
  featureCount: number,
): LinearWeights {
  const weights = new Float32Array(featureCount * biases.length);
  for (let feature = 0, index = 0, next = 0; feature < featureCount; feature++) {
    const step = exponents ? 2 ** exponents[feature] : 1;
    for (let output = 0; output < biases.length; output++, index++) {
      if ((present[index >>> 3] >> (index & 7)) & 1) weights[index] = values[next++] * step * units[output];
    }
  }
  return { weights, biases };
}
