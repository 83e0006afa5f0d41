import { expect, it } from 'vitest';
import { featureImportances, IsolationForestTrainer } from '../../../src/index.js';
import { Random } from '../../../src/math/random.js';
import { datasetOf, mean, times } from './tables.js';

const fit = async (rows, options, weights) =>
  new IsolationForestTrainer(options).train(await datasetOf(rows, undefined, weights));
const flaggedShare = (model, rows) => mean(rows.map((row) => Number(model.predict(row).anomaly)));

function cloud(seed, count) {
  const random = new Random(seed);
  return times(count, () => [random.normal(), 100 + 10 * random.normal()]);
}

it.each([0, 0.01, 0.2])('flags a share of %d of its training rows', async (anomalyShare) => {
  const rows = cloud(1, 1000);
  const model = await fit(rows, { anomalyShare, trees: 50 });
  expect(flaggedShare(model, rows)).toBeCloseTo(anomalyShare, 9);
  expect(flaggedShare(model, cloud(2, 1000))).toBeCloseTo(anomalyShare, 1);
});

it('flags far rows, and neither the centre nor a row with a gap', async () => {
  const model = await fit(cloud(3, 500));
  const rows = [
    [6, 100],
    [0, 30],
    [0, 100],
    [Number.NaN, 100],
  ];
  expect(rows.map((row) => model.predict(row).anomaly)).toEqual([true, true, false, false]);
});

it('finds rare and unseen categories stranger than common ones', async () => {
  const rows = cloud(4, 500).map(([value], row) => [value, row % 100 === 0 ? 'rare' : 'ab'[row % 2]]);
  const model = await fit(rows);
  const [common, rare, unseen] = ['a', 'rare', 'unseen'].map((name) => model.predict([0, name]).score);
  expect(Math.min(rare, unseen)).toBeGreaterThan(common + 0.05);
});

it('draws rows by their weights', async () => {
  const rows = cloud(5, 400).map(([value], row) => [value + (row < 200 ? 0 : 20)]);
  const model = await fit(
    rows,
    {},
    times(400, (row) => (row < 200 ? 1 : 0.01)),
  );
  expect([0, 20].map((value) => model.predict([value]).anomaly)).toEqual([false, true]);
});

it('flags nothing among equal rows', async () => {
  const rows = times(50, () => [1, 2]);
  expect(flaggedShare(await fit(rows), rows)).toBe(0);
});

it('refuses one row, and a request for importances', async () => {
  await expect(fit([[1]])).rejects.toThrow('at least 2 expected examples');
  const model = await fit([[1], [2]]);
  expect(() => featureImportances(model)).toThrow('splits at random');
});
