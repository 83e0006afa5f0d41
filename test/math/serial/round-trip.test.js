import assert from 'node:assert/strict';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  DenseVector,
  decodeVector,
  encodeVector,
  parseVector,
  SparseVector,
} from '../../../src/math/index.js';
import { arrayOf, kinds, lengths, sample } from '../kinds.js';

const throughBytes = (vector) =>
  decodeVector(Buffer.concat([Buffer.of(0), encodeVector(vector)]).subarray(1));

it.each(kinds)('a $name survives text and bytes', (kind) => {
  fc.assert(
    fc.property(lengths.chain(arrayOf), (numbers) => {
      const { vector } = sample(kind, numbers);
      const [parsed, decoded] = [parseVector(String(vector)), throughBytes(vector)];
      assert.ok(parsed.equals(vector) && parsed.size === vector.size && parsed.isSparse === vector.isSparse);
      assert.deepEqual([[...decoded], decoded.size, decoded.type], [[...vector], vector.size, vector.type]);
      assert.equal(decoded.constructor, vector.copy().constructor);
    }),
    { numRuns: 40 },
  );
});

it('keeps every float64 exactly', () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(fc.double(), fc.constantFrom(-0, NaN, Infinity, -Infinity))), (array) => {
      for (const vector of [
        DenseVector.from(array),
        new SparseVector(
          2 ** 50,
          array.map((_, next) => next * 2 ** 40),
          array,
        ),
      ]) {
        for (const copy of [parseVector(String(vector)), throughBytes(vector)])
          assert.deepEqual([[...copy.values], copy.size], [array, vector.size]);
      }
    }),
  );
});

describe('bytes', () => {
  it('follow the stated layout', () => {
    const bytes = Buffer.from(encodeVector(new SparseVector(300, [1, 200], [2, -1])));
    expect(bytes.toString('hex')).toBe(
      ['53564331', '00', '05', '02000000', '0000000000c07240', '02ff', '01c601'].join(''),
    );
  });

  it('are refused when cut short or run on', () => {
    for (const kind of kinds) {
      const bytes = encodeVector(kind.make([1, 0, 1]));
      for (let length = 0; length < bytes.length; length++)
        assert.throws(() => decodeVector(bytes.subarray(0, length)), { code: 'BAD_DATA' });
      assert.throws(() => decodeVector(Uint8Array.of(...bytes, 0)), { code: 'BAD_DATA' });
    }
  });
});

describe('text', () => {
  it('takes any spacing, order and decimal spelling', () => {
    expect(String(parseVector(' +1\t.5  2. 1E2 -inf nan '))).toBe('1 0.5 2 100 -Infinity NaN');
    expect(String(parseVector('7:1 2:3'))).toBe('2:3 7:1');
  });

  it.each([
    ['1,5 2', '"1,5" does not hold a float64 number'],
    ['0x10', '"0x10" does not'],
    ['1e999', '"1e999" does not'],
    ['3:', '"3:" does not'],
    ['-1:2', 'The index in "-1:2"'],
    ['1.5:2', 'The index in "1.5:2"'],
    ['1 2:3', '"2:3" has an index'],
    ['2:3 1', '"1" has no index'],
    ['2:3 2:4', 'The index 2 is given twice'],
    ['size=2 2:3', 'The index 2 must be a whole number from 0 up and below the size, 2'],
  ])('refuses %j', (text, message) => {
    expect(() => parseVector(text)).toThrow(
      expect.objectContaining({ code: 'BAD_DATA', message: expect.stringContaining(message) }),
    );
  });

  it('gives a vector that prints back to itself, or BAD_DATA', () => {
    const piece = fc.constantFrom('size=', ' ', ' ', ':', '0', '1', '25', '.', 'e', '-', 'inf', ',');
    fc.assert(
      fc.property(fc.string({ unit: piece }), (text) => {
        try {
          const vector = parseVector(text);
          assert.ok(parseVector(String(vector)).equals(vector));
        } catch (error) {
          assert.equal(error.code, 'BAD_DATA');
        }
      }),
      { numRuns: 3000 },
    );
  });
});
