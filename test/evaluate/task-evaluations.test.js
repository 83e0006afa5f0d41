import { describe, expect, it } from 'vitest';
import { Reservoir } from '../../src/evaluate/keeping.js';
import { evaluateScores } from './given-scores.js';

const counting = (length) => Array.from({ length }, (_, number) => number);

describe('a regression evaluation', () => {
  it('matches targets by name, in any order', async () => {
    const { targets } = await evaluateScores(
      'regress',
      ['a', 'constructor'],
      [[1, 10]],
      [{ constructor: 13, a: 2 }],
    );
    expect(targets.map(({ target, mae }) => [target, mae])).toEqual([
      ['a', 1],
      ['constructor', 3],
    ]);
  });

  it('names a target that the data lacks', async () => {
    await expect(evaluateScores('regress', ['price'], [[1]], [{ cost: 1 }])).rejects.toThrow(
      'row 1: The data has no target "price", only "cost".',
    );
  });

  it('leaves out the shares that one example cannot give', async () => {
    const evaluation = await evaluateScores('regress', ['price'], [[1]], [3]);
    expect(evaluation.metrics).toEqual({ rmse: 2, mae: 2 });
    expect(String(evaluation)).toBe('target    RMSE     MAE\nprice   2.0000  2.0000');
  });

  it('keeps a bounded sample and the worst misses, and stores neither', async () => {
    const evaluation = await evaluateScores(
      'regress',
      ['y'],
      counting(3000).map(() => [0]),
      counting(3000),
    );
    const [{ sample, misses }] = evaluation.targets;
    expect(sample).toHaveLength(2000);
    expect(misses.map(({ position }) => position)).toEqual(counting(25).map((rank) => 2999 - rank));
    expect(Object.keys(evaluation.toJSON().details.targets[0])).toEqual([
      'target',
      'rmse',
      'mae',
      'r2',
      'explainedVariance',
    ]);
  });

  it.each([
    [1e200, /too large to measure/],
    [Number.NaN, /finite answer/],
  ])('refuses a prediction of %d', (value, message) =>
    expect(evaluateScores('regress', ['y'], [[0], [value]], [0, 0])).rejects.toThrow(message),
  );
});

describe('a multi-label evaluation', () => {
  it('counts a repeated label once, and an unseen one as missed', async () => {
    const { metrics, mistakes } = await evaluateScores(
      'multi-label',
      ['a', 'b'],
      [[0.9, 0.1]],
      [['a', 'a', 'new']],
    );
    expect(metrics).toMatchObject({ jaccard: 0.5, microPrecision: 1, microRecall: 0.5, accuracy: 0 });
    expect(mistakes).toMatchObject([{ position: 0, actual: ['a', 'new'], predicted: ['a'] }]);
  });
});

describe('an anomaly evaluation', () => {
  it('lists the strangest examples even without answers', async () => {
    const { metrics, strangest, confusion } = await evaluateScores(
      'anomaly',
      ['anomaly'],
      [[-1], [3], [0], [2]],
    );
    expect(metrics).toEqual({ flaggedShare: 0.5 });
    expect(strangest.map(({ position }) => position)).toEqual([1, 3, 2, 0]);
    expect(confusion).toBeUndefined();
  });

  it('has no AUC when only one kind occurs', async () => {
    const evaluation = await evaluateScores('anomaly', ['anomaly'], [[-1], [3]], [false, false]);
    expect(evaluation.metrics).toEqual({ flaggedShare: 0.5, precision: 0, recall: 0, f1: 0 });
    expect(evaluation.curve()).toEqual([]);
  });
});

describe('a clustering evaluation', () => {
  const rows = [[1], [2], [10]];

  it('gives silhouettes as by hand, and 0 to a row on its own', async () => {
    const { metrics, clusters } = await evaluateScores(
      'cluster',
      ['0', '1'],
      [
        [0, 1],
        [0, 1],
        [1, 0],
      ],
      undefined,
      { rows },
    );
    expect(clusters.map(({ silhouette }) => silhouette)).toEqual([(8 / 9 + 7 / 8) / 2, 0]);
    expect(metrics).toEqual({ meanDistance: 0, silhouette: (8 / 9 + 7 / 8) / 3 });
  });

  it('has no silhouette for one cluster, and lists its classes by count', async () => {
    const { metrics, clusters } = await evaluateScores(
      'cluster',
      ['0'],
      [[1], [2], [3]],
      ['a', '__proto__', '__proto__'],
      { rows },
    );
    expect(metrics).toEqual({ meanDistance: 2, nmi: 0, ami: 0 });
    expect(clusters[0].classes).toEqual([
      { label: '__proto__', count: 2 },
      { label: 'a', count: 1 },
    ]);
  });
});

it('samples a stream evenly', () => {
  const reservoir = new Reservoir(1000);
  for (const number of counting(20_000)) reservoir.offer(() => number);
  for (const quarter of counting(4)) {
    const inside = reservoir.items.filter((number) => Math.floor(number / 5000) === quarter);
    expect(Math.abs(inside.length - 250)).toBeLessThan(50);
  }
});
