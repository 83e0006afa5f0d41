// A checksum stops accidents only. These files have been changed and then sealed again; test/fuzz makes more.
import { readModel } from 'stemma';
import { expect, it } from 'vitest';
import { forge, savedModels, withHeader } from '../fuzz/damage/models.js';

const saved = (name) => savedModels.find((model) => model.name === name);

/** The model of that name, with some of the state of its predictor replaced. */
function withPredictor(name, change) {
  const model = saved(name);
  const [predictor, ...others] = model.state.parts;
  return forge({
    ...model,
    state: { ...model.state, parts: [{ ...predictor, ...change(predictor) }, ...others] },
  });
}

it('opens a model that is sealed again unchanged', () => {
  const model = saved('table-inferred');
  expect(readModel(forge(model)).fingerprint).toBe(readModel(model.bytes).fingerprint);
});

it('refuses tensors that overlap', () => {
  const bytes = withHeader(saved('text-svm').bytes, (text) => {
    const header = JSON.parse(text);
    return JSON.stringify({ ...header, copy: header['model.names'] });
  });
  expect(() => readModel(bytes)).toThrow('"copy" does not fit its place');
});

it('refuses a tagger with a weight that is not a number', () => {
  const change = ({ tensors }) => ({ tensors: { ...tensors, values: tensors.values.with(0, Number.NaN) } });
  expect(() => readModel(withPredictor('tagger', change))).toThrow('a weight is not finite');
});

it('quotes only a part of a long field', () => {
  const change = ({ fields }) => ({ fields: { ...fields, task: 'x'.repeat(100_000) } });
  expect(() => readModel(withPredictor('text-svm', change))).toThrow(/^The model's .{100,4000}$/);
});
