import { expect, it } from 'vitest';
import { StateReader } from '../../../src/core/model/saved-state.js';
import { CARTTrainer } from '../../../src/index.js';
import { TreePredictor } from '../../../src/learn/trees/tree-predictor.js';
import { datasetOf } from './tables.js';

// The first split is on the category, and the second on the number.
const rows = [
  ['a', 1],
  ['a', 1],
  ['a', 2],
  ['a', 2],
  ['b', 1],
  ['b', 2],
];
const model = await new CARTTrainer().train(await datasetOf(rows, [0, 0, 1, 1, 9, 9]));

it.each([
  ['children', 0, 0, 'a node points outside its tree'],
  ['children', 3, 7, 'a node points outside its tree'],
  ['roots', 0, -99, 'a node points outside its tree'],
  ['columns', 1, 2, 'a split has no proper test'],
  ['thresholds', 1, Number.NaN, 'a split has no proper test'],
  ['thresholds', 0, 1, 'a split has no proper set of categories'],
  ['leaves', 0, Number.POSITIVE_INFINITY, 'a value is not finite'],
  ['featureColumns', 0, 5, 'a feature has no proper column'],
])('refuses saved trees in which %s[%i] is %d', (tensor, place, value, message) => {
  const state = structuredClone(model.predictor.save());
  const restore = () => TreePredictor.restore(new StateReader(state, undefined, model.features.size));
  expect(restore().ensemble).toEqual(model.predictor.ensemble);
  state.tensors[tensor][place] = value;
  expect(restore).toThrow(message);
});
