import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { AutoDataVector, DataVector, SparseVector } from '../../../src/math/index.js';
import { DATA_TYPES } from '../kinds.js';

const ARRAYS = { byte: Int8Array, short: Int16Array, float: Float32Array, double: Float64Array };

function holds(type, value) {
  if (value === 0) return true;
  return type === 'sparse-binary'
    ? value === 1
    : Object.is(ARRAYS[type.replace('sparse-', '')].of(value)[0], value);
}

const edges = fc.constantFrom(
  1,
  -1,
  127,
  128,
  -128,
  -129,
  32767,
  32768,
  -32768,
  -32769,
  2 ** 32 + 1,
  0.5,
  0.1,
  NaN,
  Infinity,
  5e-324,
);
const arrays = fc
  .array(fc.tuple(fc.constantFrom(0, 0, 0, 1, 127, 128), fc.oneof(fc.constant(1), edges, fc.double())), {
    maxLength: 4,
  })
  .map((runs) => runs.flatMap(([zeros, value]) => [...Array(zeros).fill(0), value + 0]));

describe('the nine types', () => {
  it.each(DATA_TYPES)('%s holds a value exactly or refuses it', (type) => {
    fc.assert(
      fc.property(arrays, (array) => {
        const copy = () => new AutoDataVector(array).copyAs(type);
        const lost = array.findIndex((value) => !holds(type, value));
        if (lost >= 0)
          expect(copy).toThrow(`A ${type} data vector cannot hold ${array[lost]}, at index ${lost}`);
        else expect([copy().type, [...copy().densify(array.length).values]]).toEqual([type, array]);
      }),
    );
  });

  it('take the bytes that their layout says', () => {
    const vector = new SparseVector(Infinity, [0, 128, 257], 1);
    const bytes = Object.fromEntries(
      DATA_TYPES.map((type) => [type, new DataVector(vector, type).byteLength]),
    );
    // The gaps 0, 127 and 128 take 1, 1 and 2 bytes.
    expect(bytes).toMatchObject({ byte: 258, double: 8 * 258, 'sparse-binary': 4, 'sparse-short': 4 + 6 });
  });

  it('are listed when another is named', () => {
    expect(() => new DataVector([1], 'int')).toThrow(
      'There is no data vector type "int". Choose from "byte"',
    );
  });
});

describe('AutoDataVector', () => {
  it('is as small as the smallest type that loses nothing', () => {
    fc.assert(
      fc.property(arrays, (array) => {
        const exact = DATA_TYPES.filter((type) => array.every((value) => holds(type, value)));
        const fewest = Math.min(...exact.map((type) => new DataVector(array, type).byteLength));
        expect(new AutoDataVector(array).byteLength).toBe(fewest);
      }),
      { numRuns: 500 },
    );
  });

  it('ends in endless zeros, and does not change with its source', () => {
    const source = [0, 0, 1, 0, 1, 0];
    const vector = new AutoDataVector(source);
    source.fill(5);
    vector.toArray().fill(5);
    expect([vector.type, vector.prefixLength, vector.get(1e15), String(vector)]).toEqual([
      'sparse-binary',
      5,
      0,
      '2:1 4:1',
    ]);
  });

  it('holds indices beyond 32 bits, which a dense type refuses', () => {
    const vector = new AutoDataVector(new SparseVector(Infinity, [2 ** 31, 2 ** 53 - 2], [2, 3]));
    expect(String(vector)).toBe('2147483648:2 9007199254740990:3');
    expect(() => vector.copyAs('byte')).toThrow(expect.objectContaining({ code: 'LIMIT' }));
  });
});
