// The room that vectors take as AutoDataVector, and as an Int32Array with a Float64Array.
import { setTimeout } from 'node:timers/promises';
import { AutoDataVector } from '../../../dist/math/index.js';
import { readVectors } from './timing.js';

async function usedBytes() {
  // Array buffers are freed in the background after a collection.
  globalThis.gc();
  await setTimeout(100);
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

const vectors = readVectors();
const before = await usedBytes();
const auto = vectors.map((vector) => new AutoDataVector(vector));
const between = await usedBytes();
const plain = vectors.flatMap(({ indices, values }) => [new Int32Array(indices), new Float64Array(values)]);
const after = await usedBytes();

if (!auto.every((vector, row) => vector.equals(vectors[row])))
  throw new Error('A data vector lost something.');
const total = (items) => items.reduce((bytes, item) => bytes + item.byteLength, 0);
console.log(
  JSON.stringify({
    stored: { auto: total(auto), plain: total(plain) },
    retained: { auto: between - before, plain: after - between },
  }),
);
