import { quote, StemmaError } from '../errors/stemma-error.js';
import { badArgument, checkNumber } from './checks.js';
import { SparseVector } from './sparse-vector.js';

/** The part of an `Example` that a vector is made from. */
export interface NamedFeatures {
  readonly features: Iterable<{ readonly name: string; readonly value: number }>;
  readonly tokens?: unknown;
}

/** The part of a `FeatureMap` that turns names into indices. */
export interface FeatureIndex {
  readonly size: number;
  id(name: string): number | undefined;
}

/** A vector from indices, in any order, and their values. Both are copied. */
export function createSparseVector(
  size: number,
  indices: ArrayLike<number>,
  values: ArrayLike<number> | number,
): SparseVector;
/** A vector from a map of index to value. */
export function createSparseVector(size: number, values: ReadonlyMap<number, number>): SparseVector;
/**
 * The vector of an example. Features that the map lacks are dropped, repeated ones are summed, and NaN is
 * refused. With `bias`, the vector has one more element, a 1 at its end.
 */
export function createSparseVector(
  example: NamedFeatures,
  features: FeatureIndex,
  options?: { readonly bias?: boolean },
): SparseVector;
export function createSparseVector(
  first: number | NamedFeatures,
  second: unknown,
  third?: unknown,
): SparseVector {
  if (typeof first === 'object') return fromExample(first, second as FeatureIndex, wantsBias(third));
  if (second instanceof Map) return fromMap(first, second);
  return new SparseVector(first, second as ArrayLike<number>, third as ArrayLike<number> | number);
}

function wantsBias(options: unknown = {}): boolean {
  if (typeof options === 'object' && options !== null) return 'bias' in options && Boolean(options.bias);
  throw badArgument(`The options must be an object such as { bias: true }, not ${quote(options)}.`);
}

function fromMap(size: number, values: ReadonlyMap<number, number>): SparseVector {
  return new SparseVector(size, [...values.keys()], [...values.values()]);
}

function fromExample(example: NamedFeatures, features: FeatureIndex, bias: boolean): SparseVector {
  if (!example?.features || typeof features?.id !== 'function') {
    throw badArgument(
      `Expected an example and a feature map, but found ${quote(example)} and ${quote(features)}.`,
    );
  }
  if (example.tokens) {
    throw badArgument(
      'A tagged sequence has one vector per token. Pass { features: example.tokens[position] }.',
    );
  }
  const values = new Map<number, number>();
  for (const { name, value } of example.features) {
    const index = features.id(name);
    const sum = checkNumber(value) + (index === undefined ? 0 : (values.get(index) ?? 0));
    if (Number.isNaN(sum)) {
      throw new StemmaError(
        'BAD_DATA',
        `The feature ${quote(name)} is NaN. Give it a number, or leave it out.`,
      );
    }
    if (index !== undefined) values.set(index, sum);
  }
  if (bias) values.set(features.size, 1);
  return fromMap(features.size + Number(bias), values);
}
