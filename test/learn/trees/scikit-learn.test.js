// The values come from record-fixtures.py.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import {
  CARTTrainer,
  ExtraTreesTrainer,
  featureImportances,
  GradientBoostingTrainer,
  IsolationForestTrainer,
  RandomForestTrainer,
} from '../../../src/index.js';
import { answersOf, datasetOf, errorsOf, mean } from './tables.js';

const peer = JSON.parse(readFileSync(new URL('../../fixtures/trees/scikit-learn.json', import.meta.url)));
const [train, test] = [peer.rows.slice(0, 400), peer.rows.slice(400)];
const outputsOf = (name) => (name === 'value' ? peer.outputs.value : peer.outputs[name].map(String));

it.each(Object.entries(peer.cart))('a tree by %s has its answers and importances', async (name, expected) => {
  const [criterion, output] = name.split(' ');
  const data = await datasetOf(train, outputsOf(output), peer.weights);
  const model = await new CARTTrainer({ criterion, maxDepth: 4, minLeaf: 12 }).train(data);
  expect(Math.max(...errorsOf(model, test, expected.answers))).toBeLessThan(1e-9);
  const found = featureImportances(model);
  for (const [column, share] of expected.importances.entries())
    expect(found.find(({ name }) => name === `x${column}`)?.importance ?? 0).toBeCloseTo(share, 8);
});

it.each(Object.entries(peer.boosting))(
  'boosting on %s, with gaps, has its answers',
  async (output, expected) => {
    const gaps = new Set(peer.gaps);
    const rows = train.map((cells, row) =>
      cells.map((cell, column) => (gaps.has(5 * row + column) ? Number.NaN : cell)),
    );
    const whole = { earlyStopping: false, featureShare: 1, sampleShare: 1, learningRate: 0.1 };
    const trainer = new GradientBoostingTrainer({ ...whole, rounds: 15, maxLeaves: 6, minLeaf: 15, l2: 0.5 });
    const model = await trainer.train(await datasetOf(rows, outputsOf(output)));
    expect(Math.max(...errorsOf(model, rows.slice(0, 100), expected))).toBeLessThan(1e-6);
  },
);

// Forests draw other random numbers, but must be nearer to the mean of its 2,000 trees than to each other.
it.each(Object.entries(peer.forests))('%s tends to its answers', async (name, expected) => {
  const [type, output] = name.split(' ');
  const Trainer = type === 'extra-trees' ? ExtraTreesTrainer : RandomForestTrainer;
  const data = await datasetOf(train, outputsOf(output));
  const grow = (seed) => new Trainer({ trees: 300, seed }).train(data);
  const [model, other] = [await grow(1), await grow(2)];
  const otherAnswers = test.map((row) => answersOf(other, row));
  expect(mean(errorsOf(model, test, expected))).toBeLessThan(mean(errorsOf(model, test, otherAnswers)));
});

it('an isolation forest tends to its scores', async () => {
  const model = await new IsolationForestTrainer({ trees: 300 }).train(await datasetOf(train));
  const errors = test.map((cells, row) => {
    const { score } = model.predict(cells.map((cell) => cell * (0.1 + (1.4 * row) / 99)));
    return Math.abs(score + model.predictor.ensemble.cutoff - peer.isolation[row]);
  });
  expect(mean(errors)).toBeLessThan(0.008);
});
