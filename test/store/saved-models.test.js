// Files that released versions saved. They must open for good, so they are never recorded again.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readModel } from '../../src/index.js';
import { inferenceCatalog } from '../../src/store/inference-catalog.js';
import { kinds } from './kinds.js';

const folder = new URL('../fixtures/models/', import.meta.url);
const read = (name) => readFileSync(new URL(name, folder));
const saved = readdirSync(folder).flatMap((name) => name.match(/^(.*)\.stemma$/)?.[1] ?? []);

/** The same value, but matching numbers that differ by rounding. */
const roughly = (value) =>
  JSON.parse(JSON.stringify(value), (_, part) => (typeof part === 'number' ? expect.closeTo(part, 9) : part));

it.each(saved)('%s opens and predicts as it did when it was saved', (name) => {
  const { fingerprint, inputs, predictions } = JSON.parse(read(`${name}.json`));
  const model = readModel(read(`${name}.stemma`));
  expect(model.fingerprint).toBe(fingerprint);
  expect(inputs.map((input) => model.predict(input))).toEqual(roughly(predictions));
});

it('has a file of each kind, and among them every class that a model can name', () => {
  expect(saved).toEqual(expect.arrayContaining(Object.keys(kinds)));
  const headers = saved.map((name) => read(`${name}.stemma`).toString('latin1')).join('');
  const types = inferenceCatalog().entries.map((entry) => entry.type ?? entry.definition.type);
  expect(types.filter((type) => !headers.includes(`\\"type\\":\\"${type}\\"`))).toEqual([]);
});
