import { describe, expect, it } from 'vitest';
import { evaluate, KernelSVMTrainer, OneClassSVMTrainer } from '../../../src/index.js';
import { Random } from '../../../src/math/random.js';
import {
  datasetOf,
  expectNear,
  expectRefused,
  recorded,
  samplesOf,
  trainNoting,
} from '../../support/numeric.js';

const { rows, labels, weights, test, cases } = recorded('svm');

const detect = async (options, inputs, ...more) =>
  new OneClassSVMTrainer(options).train(await datasetOf('anomaly', inputs, ...more));
const classify = async (options, ...columns) =>
  new KernelSVMTrainer(options).train(await datasetOf('classify', ...columns));
const flaggedShare = (model, inputs) =>
  inputs.filter((input) => model.predict(input).anomaly).length / inputs.length;

function normalRows(count, length, seed) {
  const random = new Random(seed);
  return Array.from({ length: count }, () => Array.from({ length }, () => random.normal()));
}

describe.each(cases)(
  "against scikit-learn's decisions with $options",
  ({ options, weighted, ...expected }) => {
    const own = weighted ? weights : undefined;

    it.each([
      [1e-7, 1e-4],
      [1e-3, 1e-2],
    ])('one-class scores at a tolerance of %d are within %d', async (tolerance, within) => {
      const model = await detect({ ...options, nu: 0.2, tolerance }, rows, undefined, own);
      expectNear(
        test.map((row) => -model.predict(row).score),
        expected.oneClass,
        within,
      );
    });

    it('the log odds of two labels are one multiple of them, within 1e-3', async () => {
      const model = await classify(
        { ...options, cost: 2, tolerance: 1e-7 },
        rows,
        labels.map((label) => label === 1),
        own,
      );
      const logOdds = test
        .map((row) => model.predict(row).scores)
        .map((scores) => Math.log(scores.true / scores.false));
      const factor = Math.hypot(...logOdds) / Math.hypot(...expected.binary);
      expectNear(
        logOdds.map((odds) => odds / factor),
        expected.binary,
        1e-3,
      );
    });

    it('a label that clearly wins both its pairs is the one predicted', async () => {
      const model = await classify({ ...options, cost: 2 }, rows, labels, own);
      const winners = expected.pairs.map(([ab, ac, bc]) =>
        [Math.min(ab, ac), Math.min(-ab, bc), Math.min(-ac, -bc)].findIndex((margin) => margin > 0.3),
      );
      const clear = (items) => items.filter((_, row) => winners[row] >= 0);
      expect(clear(test).length).toBeGreaterThan(10);
      expect(clear(test).map((row) => Number(model.predict(row).label))).toEqual(clear(winners));
    });
  },
);

describe('the one-class SVM', () => {
  it.each([0.01, 0.1, 0.5])('flags close to a share of %d of its training data, and no more', async (nu) => {
    const inputs = normalRows(500, 2, 1);
    const share = flaggedShare(await detect({ nu }, inputs), inputs);
    expect(share).toBeLessThanOrEqual(nu);
    expect(share).toBeGreaterThan(nu - 0.03);
  });

  it.each([
    [200, 2],
    [200, 30],
  ])('flags about the default share of new data after %i rows of %i features', async (count, length) => {
    const share = flaggedShare(await detect({}, normalRows(count, length, 1)), normalRows(1000, length, 2));
    expect(Math.abs(share - 0.05)).toBeLessThan(0.035);
  });

  it('finds unmarked outliers in its own training data', async () => {
    const outliers = [
      [7, 0],
      [0, -7],
      [-5, 5],
      [40, 40],
    ];
    expect(flaggedShare(await detect({}, [...normalRows(200, 2, 1), ...outliers]), outliers)).toBe(1);
  });

  describe.each([{}, { nu: 0.05 }])('with %j', (options) => {
    it.each([1, 2, 50])('expects the row that it saw %i times, and no other', async (count) => {
      const model = await detect(options, new Array(count).fill([0.1, 0.1]));
      expect(
        [
          [0.1, 0.1],
          [5, -5],
        ].map((input) => model.predict(input).anomaly),
      ).toEqual([false, true]);
    });
  });

  it('leaves out the examples that are marked as anomalies', async () => {
    const inputs = [...normalRows(50, 2, 1), ...new Array(20).fill([9, 9])];
    const data = await datasetOf(
      'anomaly',
      inputs,
      inputs.map(([x]) => x === 9),
    );
    const { model, notes } = await trainNoting(new OneClassSVMTrainer({ maxExamples: 40 }), data);
    expect(model.predict([9, 9]).anomaly).toBe(true);
    expect(notes).toEqual([
      'Examples marked as anomalies are left out of training: 20.',
      'The SVM learns from 40 of the 50 examples (maxExamples).',
    ]);
    await expect(detect({}, [[1]], [true])).rejects.toThrow('Every example is marked as an anomaly');
  });

  it('is the same with a cache too small for the kernel', async () => {
    const inputs = normalRows(1200, 3, 1);
    const [small, large] = [
      await detect({ nu: 0.4, cacheMegabytes: 1 }, inputs),
      await detect({ nu: 0.4 }, inputs),
    ];
    expect(small.predictor.save()).toEqual(large.predictor.save());
  });
});

describe('the kernel SVM', () => {
  it('learns noisy rings, with probabilities that match its accuracy', async () => {
    const noise = new Random(3);
    const ring = ([x, y]) =>
      Math.min(Math.max(Math.floor(1.3 * Math.hypot(x, y) + 0.2 * noise.normal()), 0), 2);
    const [inputs, fresh] = [normalRows(600, 2, 1), normalRows(1500, 2, 2)];
    const { metrics } = await evaluate(
      await classify({}, inputs, inputs.map(ring)),
      samplesOf(fresh, fresh.map(ring)),
    );
    expect(metrics.accuracy).toBeGreaterThan(0.82);
    expect(metrics.calibrationError).toBeLessThan(0.04);
  });

  it('never predicts a label whose examples have no weight', async () => {
    const model = await classify({ classWeights: { 0: 0 } }, rows, labels);
    expect(Math.max(...rows.map((row) => model.predict(row).scores[0]))).toBeLessThan(1e-20);
  });

  it('tells two rows apart', async () => {
    const model = await classify(
      {},
      [
        [0, 1],
        [1, 0],
      ],
      ['a', 'b'],
    );
    expect([model.predict([0, 1]).label, model.predict([1, 0]).label]).toEqual(['a', 'b']);
  });

  it('warns when it runs out of steps', async () => {
    const { notes } = await trainNoting(
      new KernelSVMTrainer({ maxIterations: 2 }),
      await datasetOf('classify', rows, labels),
    );
    expect(notes).toEqual([expect.stringContaining('had not converged')]);
  });

  it('refuses a kernel that overflows', () =>
    expect(classify({ kernel: 'polynomial', degree: 20, gamma: 1000 }, rows, labels)).rejects.toThrow(
      'overflow',
    ));

  it('refuses a damaged state', async () => {
    const model = await classify({}, rows, labels);
    expectRefused(model, ({ tensors }) => tensors.indices.fill(4));
    expectRefused(model, ({ tensors }) => tensors.offsets.fill(1e9, 1, 2));
    expectRefused(model, ({ tensors }) => tensors.labels.fill(3));
    expectRefused(model, ({ tensors }) => tensors.coefficients.fill(Number.NaN));
    expectRefused(model, ({ fields }) => Object.assign(fields, { degree: 1e9 }));
  });
});
