import { describe, expect, it } from 'vitest';
import {
  CARTTrainer,
  ExtraTreesTrainer,
  featureImportances,
  RandomForestTrainer,
} from '../../../src/index.js';
import { Random } from '../../../src/math/random.js';
import { answersOf, datasetOf, mean, mixedTable, outputKinds, sum, times } from './tables.js';

describe.each([RandomForestTrainer, ExtraTreesTrainer])('$name', (Trainer) => {
  it('gives equal columns equal importance', async () => {
    const random = new Random(1);
    const values = times(100, () => random.normal());
    const rows = values.map((value) => [value, value, value]);
    const model = await new Trainer({ trees: 300 }).train(await datasetOf(rows, values));
    expect(featureImportances(model)).toHaveLength(3);
    for (const { importance } of featureImportances(model)) expect(importance).toBeCloseTo(1 / 3, 0.8);
  });

  it('looks past constant columns for one that splits', async () => {
    const rows = times(40, (row) => [...times(8, () => 1), row % 2]);
    const labels = times(40, (row) => 'ab'[row % 2]);
    const model = await new Trainer({ trees: 20 }).train(await datasetOf(rows, labels));
    expect(answersOf(model, rows[1])).toEqual([0, 1]);
  });

  it('weighs classes', async () => {
    const labels = times(400, (row) => (row < 40 ? 'a' : 'b'));
    const data = await datasetOf(
      times(400, () => [1]),
      labels,
    );
    const shareOfRare = async (options) => answersOf(await new Trainer(options).train(data), [1])[0];
    expect(await shareOfRare({})).toBeCloseTo(0.1, 1.5);
    expect(await shareOfRare({ balanced: true })).toBeCloseTo(0.5, 1.5);
    expect(await shareOfRare({ classWeights: { a: 27 } })).toBeCloseTo(0.75, 1.5);
  });
});

it.each([1, 0.3])('a bootstrap of share %d holds 1 - e^-share of the rows', async (sampleShare) => {
  const targets = times(500, (row) => row);
  const data = await datasetOf(
    times(500, (row) => [row]),
    targets,
  );
  const { ensemble } = (await new RandomForestTrainer({ trees: 20, sampleShare }).train(data)).predictor;
  expect(ensemble.leaves.length / (20 * 500)).toBeCloseTo(1 - Math.exp(-sampleShare), 1.7);
});

it('extra trees draw thresholds evenly, so their mean is a straight line between two points', async () => {
  const model = await new ExtraTreesTrainer({ trees: 2000 }).train(await datasetOf([[10], [20]], [0, 1]));
  for (const value of [11, 15, 18]) expect(model.predict([value]).value).toBeCloseTo(value / 10 - 1, 1.2);
});

it('extra trees send each training row to its own leaf, whatever the kind of column', async () => {
  const { rows, signals } = mixedTable(new Random(2), 300);
  const model = await new ExtraTreesTrainer({ trees: 5 }).train(await datasetOf(rows, signals));
  for (const [row, cells] of rows.entries()) expect(model.predict(cells).value).toBeCloseTo(signals[row], 12);
});

it('a forest beats a single tree on new rows', async () => {
  const random = new Random(3);
  const [train, test] = [mixedTable(random, 500), mixedTable(random, 500)];
  const labelOf = outputKinds['three labels'];
  const data = await datasetOf(train.rows, train.signals.map(labelOf));
  const accuracyOf = (model) =>
    mean(test.rows.map((cells, row) => Number(model.predict(cells).label === labelOf(test.signals[row]))));
  const forest = await new RandomForestTrainer({ trees: 50 }).train(data);
  expect(accuracyOf(forest)).toBeGreaterThan(accuracyOf(await new CARTTrainer().train(data)) + 0.02);
  expect(sum(answersOf(forest, test.rows[0]))).toBeCloseTo(1, 12);
});

it('scores many rows in blocks exactly as it scores each alone', async () => {
  const { rows, signals } = mixedTable(new Random(3), 700);
  const data = await datasetOf(rows, signals.map(outputKinds['three labels']));
  const model = await new RandomForestTrainer({ trees: 400, maxDepth: 5 }).train(data);
  expect(await model.predictAll(rows)).toEqual(rows.map((row) => model.predict(row)));
});
