import { beforeAll, describe, expect, test } from 'vitest';
import { explain, LIMETable, openBytes, readModel, train, writeModel } from '../../src/index.js';
import { pricedRows } from './examples.js';

const types = { size: 'number', plan: 'category', noise: 'number', note: 'text' };
const rows = pricedRows();
const byColumn = ({ features }) => Object.fromEntries(features.map((feature) => [feature.column, feature]));

describe('a linear model of numbers and categories', () => {
  let model;
  beforeAll(async () => {
    const plain = rows.map(({ size, plan, noise }) => ({
      size,
      plan,
      noise,
      price: 3 * size + (plan === 'pro' ? 20 : 0),
    }));
    model = readModel(writeModel(await train(plain, { target: 'price', task: 'regress', learner: 'lasso' })));
  });

  test("weighs each cell against the training data's mean, after saving and loading", async () => {
    const explanation = await explain(model, { size: 20, plan: 'pro', noise: 0.5 });
    const { size, plan } = byColumn(explanation);
    expect([size.name, plan.name]).toEqual(['size = 20', 'plan = pro']);
    expect(Math.abs(size.weight - 3 * (20 - 10))).toBeLessThan(1.5);
    expect(Math.abs(plan.weight - 20 * (1 - 0.25))).toBeLessThan(1);
    expect(explanation).toMatchObject({
      label: 'price',
      value: expect.closeTo(80, -0.5),
      fit: expect.closeTo(1, 9),
    });
    expect(explanation.features.reduce((sum, { weight }) => sum + weight, explanation.intercept)).toBeCloseTo(
      explanation.value,
    );
  });

  test.each([null, '', Number.NaN])(
    'explains a row with the missing value %j, the same both times',
    async (missing) => {
      const row = { size: 2, plan: missing, noise: missing };
      const first = await new LIMETable().explain(model, row);
      expect(first.features[0]).toMatchObject({ name: 'size = 2', weight: expect.closeTo(-24, -0.5) });
      expect(byColumn(first).plan.name).toBe('plan is missing');
      expect(await new LIMETable().explain(model, row)).toEqual(first);
    },
  );

  test('reads a row as its own file spells numbers', async () => {
    const source = await openBytes(
      'rows.csv',
      new TextEncoder().encode('noise;plan;size\n0,5;pro;1,250\n0,25;pro;2,5\n'),
    );
    const { value: sample } = await source.samples().next();
    const weightOf = async (row) => byColumn(await explain(model, row)).size.weight;
    expect(await weightOf(sample.input)).toBeCloseTo(await weightOf({ size: 1.25, plan: 'pro', noise: 0.5 }));
  });

  test('names the column of a bad cell', async () => {
    await expect(explain(model, { size: 'big', plan: 'pro', noise: 0 })).rejects.toThrow(/column "size"/);
  });
});

test.each(['linear-svm', 'kernel-svm'])('%s on text and columns gets words beside cells', async (learner) => {
  const labelled = rows.map(({ price, ...row }) => ({ ...row, dear: price > 60 ? 'yes' : 'no' }));
  const model = await train(labelled, { target: 'dear', types, learner });
  const row = { size: 15, plan: 'free', noise: 0, note: 'it is URGENT for you' };
  const { label, features, texts } = await explain(model, row);
  expect(label).toBe('yes');
  expect(texts).toEqual([{ column: 'note', text: row.note }]);
  expect(features[0]).toMatchObject({ name: 'URGENT', column: 'note', start: 6, end: 12 });
  expect(features.filter(({ weight }) => weight > 0)[1].name).toBe('size = 15');
});

test('a clustering is explained by what brings a row nearer to its centroid', async () => {
  const points = rows.map(({ plan, noise }) => ({
    far: (plan === 'pro' ? 50 : 0) + noise,
    same: 1 + (noise > 3),
  }));
  const model = await train(points, {
    task: 'cluster',
    types: { same: 'number' },
    settings: { clusters: 2 },
  });
  const row = { far: 50, same: 1 };
  const { label, value, features } = await explain(model, row);
  expect([label, value]).toEqual([String(model.predict(row).cluster), -model.predict(row).distance]);
  expect(features[0].name).toBe('far = 50');
  expect(features[0].weight).toBeGreaterThan(0);
});

test('a model of vectors that is not linear is explained by its features', async () => {
  const samples = rows.map(({ size, noise }) => ({
    input: [noise, size, 1],
    output: size > 10 ? 'large' : 'small',
  }));
  const model = await train(samples, { learner: 'kernel-svm' });
  const { label, method, features } = await explain(model, [0.3, 18, 1]);
  expect([label, method, features[0].name]).toEqual(['large', 'lime', '1']);
  expect(features[0].weight).toBeGreaterThan(0.8);
  await expect(explain(model, [0.3, 18, 1], { method: 'exact' })).rejects.toMatchObject({
    code: 'UNSUPPORTED',
  });
});

test('a tagger is refused', async () => {
  const model = await train([{ input: ['Ada', 'wrote'], output: ['B-PER', 'O'] }], { task: 'tag' });
  await expect(explain(model, 'Ada wrote')).rejects.toMatchObject({ code: 'UNSUPPORTED' });
});
