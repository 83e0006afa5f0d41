// Files that released versions saved. They must open for good, so they are never recorded again.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readLinearModel } from '../../src/index.js';
import { loadModel } from '../../src/node/index.js';
import { nodeInference } from '../../src/node/inference.js';
import { inferenceCatalog } from '../../src/store/inference-catalog.js';
import { canEncode } from '../support/encoders.js';
import { kinds } from './kinds.js';

const folder = new URL('../fixtures/models/', import.meta.url);
const read = (name) => readFileSync(new URL(name, folder));
const saved = readdirSync(folder).flatMap((name) => name.match(/^(.*)\.stemma$/)?.[1] ?? []);

/** The same value, but matching numbers that differ by rounding. */
const roughly = (value, digits) =>
  JSON.parse(JSON.stringify(value), (_, part) =>
    typeof part === 'number' ? expect.closeTo(part, digits) : part,
  );

it.for(saved)('%s opens and predicts as it did when it was saved', async (name, { skip }) => {
  const neural = name.startsWith('onnx');
  skip(neural && !canEncode, 'needs ONNX Runtime');
  const { fingerprint, inputs, predictions } = JSON.parse(read(`${name}.json`));
  const model = await loadModel(new URL(`${name}.stemma`, folder));
  expect(model.fingerprint).toBe(fingerprint);
  expect(await model.predictAll(inputs)).toEqual(roughly(predictions, neural ? 3 : 9));
});

it('has a file of each kind, and among them every class that a model can name', () => {
  expect(saved).toEqual(expect.arrayContaining(Object.keys(kinds)));
  const headers = saved.map((name) => read(`${name}.stemma`).toString('latin1')).join('');
  const types = inferenceCatalog()
    .with(nodeInference)
    .entries.map((entry) => entry.type ?? entry.definition.type);
  expect(types.filter((type) => !headers.includes(`\\"type\\":\\"${type}\\"`))).toEqual([]);
});

it.each(['text-svm', 'text-compressed', 'text-hashed', 'table-lasso'])('readLinearModel opens %s', (name) => {
  const { inputs, predictions } = JSON.parse(read(`${name}.json`));
  const model = readLinearModel(read(`${name}.stemma`));
  expect(inputs.map((input) => model.predict(input))).toEqual(roughly(predictions, 9));
});

it.each(['forest', 'tagger'])('readLinearModel sends a %s to readModel', (name) => {
  expect(() => readLinearModel(read(`${name}.stemma`))).toThrow(
    /not linear but ".*"\. Open it with readModel/,
  );
});
