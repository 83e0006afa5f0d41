import { expect, it, onTestFinished } from 'vitest';
import { connectMock } from '../../src/enclave/index.js';
import { train } from '../../src/index.js';
import { SparseHashVector } from '../../src/math/index.js';

it('takes the vectors of stemma/math as local training does', async () => {
  const enclave = await connectMock();
  onTestFinished(() => enclave.close());
  const vectors = [
    [1, 0],
    [2, 0],
    [0, 8],
    [0, 9],
  ].map((values) => SparseHashVector.from(values));
  const options = { task: 'cluster', settings: { clusters: 2 } };
  const [remote, local] = [await enclave.train(vectors, options), await train(vectors, options)];
  expect(await remote.predict(vectors[3])).toEqual(local.predict(vectors[3]));
});
