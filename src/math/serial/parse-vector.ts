import { quote, StemmaError } from '../../errors/stemma-error.js';
import { badArgument } from '../checks.js';
import { DECIMAL } from '../decimal.js';
import { DenseVector } from '../dense-vector.js';
import { SparseVector } from '../sparse-vector.js';

const LONGEST_TEXT = 2 ** 27;
const INFINITE = /^[+-]?inf(?:inity)?$/i;

/**
 * Reads the text that `String(vector)` gives. Numbers apart by white space make a `DenseVector`, and
 * `index:value` pairs a `SparseVector`, which is unbounded unless the text starts with `size=N`.
 *
 * @example
 * parseVector('1 0 2.5').equals(parseVector('size=3 0:1 2:2.5')); // true
 */
export function parseVector(text: string): DenseVector | SparseVector {
  if (typeof text !== 'string') throw badArgument(`Expected the text of a vector, but found ${quote(text)}.`);
  checkTextLength(text.length);
  const [prefix, size] = /^\s*size=(\d+)(?!\S)/.exec(text) ?? [''];
  const sparse = size !== undefined || /^\s*[^\s:]*:/.test(text);
  const indices: number[] = [];
  const values: number[] = [];
  for (const [word] of text.slice(prefix.length).matchAll(/\S+/g)) {
    const colon = word.indexOf(':');
    if (sparse !== colon >= 0) throw mixedForms(word, sparse);
    if (sparse) indices.push(parseIndex(word.slice(0, colon), word));
    values.push(parseValue(word.slice(colon + 1), word));
  }
  if (!sparse) return DenseVector.from(values);
  return asBadData(() => new SparseVector(Number(size ?? Number.POSITIVE_INFINITY), indices, values));
}

/** Refuses the text of one vector that is too long. */
export function checkTextLength(length: number): void {
  if (length <= LONGEST_TEXT) return;
  throw new StemmaError(
    'LIMIT',
    `The text of a vector is over ${LONGEST_TEXT} characters long. Put one vector on each line, or use encodeVector.`,
  );
}

/** Runs code that makes a vector from input, where a bad argument is the input's fault. */
export function asBadData<Result>(make: () => Result): Result {
  try {
    return make();
  } catch (error) {
    if (!(error instanceof StemmaError && error.code === 'BAD_ARGUMENT')) throw error;
    throw new StemmaError('BAD_DATA', error.detail);
  }
}

function parseIndex(text: string, word: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  throw new StemmaError('BAD_DATA', `The index in ${quote(word)} must be a whole number from 0 up.`);
}

function parseValue(text: string, word: string): number {
  const value = Number(text);
  if (Number.isFinite(value) && DECIMAL.test(text)) return value;
  if (INFINITE.test(text)) return text[0] === '-' ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
  if (/^nan$/i.test(text)) return Number.NaN;
  throw new StemmaError(
    'BAD_DATA',
    `${quote(word)} does not hold a float64 number. Write numbers like -1.5 or 2e-3, with white space between them.`,
  );
}

function mixedForms(word: string, sparse: boolean): StemmaError {
  const found = sparse
    ? 'has no index, unlike what comes before it'
    : 'has an index, unlike what comes before it';
  return new StemmaError(
    'BAD_DATA',
    `${quote(word)} ${found}. Write either values alone or index:value pairs, with no label.`,
  );
}
