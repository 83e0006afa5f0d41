import { inspect } from 'node:util';
import { expect, it } from 'vitest';
import { train } from '../../../src/index.js';
import { AutoDataVector, DenseVector, parseVector, SparseHashVector } from '../../../src/math/index.js';

it.each([DenseVector.from([0, 2]), SparseHashVector.from([0, 2]), new AutoDataVector([0, 2])])(
  'shows the values of %s in JSON and on the console',
  (vector) => {
    expect(parseVector(JSON.parse(JSON.stringify(vector))).equals(vector)).toBe(true);
    expect(inspect(vector)).toBe(`${vector.constructor.name} "${vector}"`);
  },
);

it("has the values of vectors in the hash of a model's data", async () => {
  const hashOf = async (last) => {
    const vectors = [
      [1, 0],
      [0, last],
    ].map((values) => SparseHashVector.from(values));
    return (await train(vectors, { task: 'cluster', settings: { clusters: 2 } })).provenance.data.sha256;
  };
  expect(await hashOf(1)).not.toBe(await hashOf(2));
});
