import { builtIn } from '../core/components/component.js';
import { option } from '../core/components/option.js';
import type { InputKind, NamedVector } from '../core/data/source.js';
import type { FeatureSink } from '../core/features/feature-sink.js';
import { Featurizer } from '../core/features/featurizer.js';
import { isRecord } from '../core/json.js';
import { quote, StemmaError } from '../errors/stemma-error.js';
import { FixedFeature } from './fixed-feature.js';

/** Ready-made features: numbers by position (an array or a vector of `stemma/math`), or by name. */
export type VectorInput =
  ArrayLike<number> | { toArray(): ArrayLike<number> } | NamedVector | Readonly<Record<string, number>>;

const options = {
  length: option.integer({ optional: true, min: 1, help: 'How many numbers every input must have.' }),
  digits: option.integer({
    default: 1,
    min: 1,
    max: 10,
    help: 'Pads the names of positions with zeros: with 3 they are 000, 001 and so on.',
  }),
  namedOnly: option.boolean({
    default: false,
    help: 'Refuses plain arrays, for features whose names are not positions from 0.',
  }),
};

/**
 * Takes numbers as features, as LibSVM and IDX files give them. Those of a plain array are named by their
 * positions from 0. NaN and `null` are missing values.
 *
 * @example
 * new VectorFeaturizer().features([0.5, 0, 2]); // 0 = 0.5, 2 = 2
 */
export class VectorFeaturizer extends Featurizer<VectorInput, typeof options> {
  static readonly definition = builtIn({
    type: 'vector',
    help: 'Numbers that are features as they stand.',
    options,
  });

  #positions: readonly string[] = [];
  #lastNames: readonly string[] = [];
  /** The features of `#lastNames`, once a second vector has shown that the array is shared. */
  #fixed: readonly FixedFeature[] | undefined;

  override get inputKind(): InputKind {
    return 'vector';
  }

  featurize(input: VectorInput, sink: FeatureSink): void {
    const { names, values } = this.#named(input);
    const { length = names.length } = this.options;
    if (values.length !== length || names.length !== length) {
      throw new StemmaError('BAD_DATA', `Expected ${length} numbers, not ${values.length}.`);
    }
    this.#fixed =
      names === this.#lastNames ? (this.#fixed ?? names.map((name) => new FixedFeature(name))) : undefined;
    this.#lastNames = names;
    const fixed = this.#fixed;
    let zeros = 0;
    for (let position = 0; position < length; position++) {
      const value = values[position] ?? Number.NaN;
      if (value === 0) zeros++;
      else if (typeof value !== 'number') throw notANumber(names[position], value);
      else if (fixed) fixed[position].add(sink, value);
      else sink.add(names[position], value);
    }
    // Zeros are left out, but the origin must not pass for an input that has no known features.
    if (zeros === length) for (const name of names) sink.add(name, 0);
  }

  #named(input: unknown): NamedVector {
    if (Array.isArray(input) || ArrayBuffer.isView(input)) return this.#byPosition(input as number[]);
    if (!isRecord(input)) {
      throw new StemmaError(
        'BAD_DATA',
        `The model takes a vector of numbers, and was given ${quote(input)}.`,
      );
    }
    if (typeof input.toArray === 'function') return this.#byPosition(input.toArray());
    if (Array.isArray(input.names) && input.values) return input as unknown as NamedVector;
    return { names: Object.keys(input), values: Object.values(input) as number[] };
  }

  #byPosition(values: ArrayLike<number>): NamedVector {
    if (this.options.namedOnly) {
      throw new StemmaError(
        'BAD_DATA',
        'The features of this model have names, which an array lacks. Give an object, such as { "1": 0.5, "4": 2 }.',
      );
    }
    if (this.#positions.length !== values.length) {
      this.#positions = Array.from(values, (_, position) =>
        String(position).padStart(this.options.digits, '0'),
      );
    }
    return { names: this.#positions, values };
  }
}

function notANumber(name: string, value: unknown): StemmaError {
  return new StemmaError('BAD_DATA', `The feature ${quote(name)} is ${quote(value)}, which is not a number.`);
}
