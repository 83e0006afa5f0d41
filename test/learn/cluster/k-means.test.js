import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { centroidsOf, KMeansTrainer, train } from '../../../src/index.js';
import { Random } from '../../../src/math/random.js';
import { datasetOf, expectNear, expectRefused, recorded, trainNoting } from '../../support/numeric.js';

const fit = async (options, rows, weights, run) =>
  new KMeansTrainer(options).train(await datasetOf('cluster', rows, undefined, weights), run);
const byName = (rows) => rows.map((row) => ({ ...row }));
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const sizesOf = (model) => centroidsOf(model).map(({ size }) => size);

function denseCentroids(model, length) {
  return centroidsOf(model).map(({ features }) =>
    Array.from({ length }, (_, column) => features.find(({ name }) => name === String(column))?.value ?? 0),
  );
}

describe('from the same start as scikit-learn', () => {
  const { rows, weights, cases } = recorded('k-means');

  it.each(cases)('it ends with its clusters, and centroids within 1e-12, for $name', async (expected) => {
    const options = { centroids: byName(expected.start), tolerance: expected.tolerance };
    const model = await fit(options, rows, expected.weighted ? weights : undefined);
    expect(rows.map((row) => model.predict(row).cluster)).toEqual(expected.clusters);
    expectNear(denseCentroids(model, 6), expected.centroids, 1e-12);
  });
});

describe('against dense float64 arithmetic', () => {
  const unit = (row) => row.map((value) => value / Math.hypot(...row));
  const columns = (rows) => rows[0].map((_, column) => rows.map((row) => row[column]));
  const mean = (rows) => columns(rows).map((values) => sum(values) / values.length);
  const plain = {
    euclidean: { between: (a, b) => Math.hypot(...a.map((value, at) => value - b[at])), centre: mean },
    l1: {
      between: (a, b) => sum(a.map((value, at) => Math.abs(value - b[at]))),
      centre: (rows) => columns(rows).map((values) => values.sort((a, b) => a - b)[(values.length - 1) >> 1]),
    },
    cosine: {
      between: (a, b) => 1 - sum(unit(a).map((value, at) => value * b[at])),
      centre: (rows) => unit(mean(rows.map(unit))),
    },
  };
  // Far from the origin, or very small or large, float32 cannot tell the rows apart.
  const settings = fc.record({
    seed: fc.nat(),
    clusters: fc.integer({ min: 1, max: 27 }),
    start: fc.constantFrom('random', 'k-means++'),
    scale: fc.constantFrom(1, 1e-30, 1e30),
    far: fc.boolean(),
  });

  it.each(Object.keys(plain))('%s ends with every row nearest to the centre of its cluster', (distance) =>
    fc.assert(
      fc.asyncProperty(settings, async ({ scale, far, ...options }) => {
        const random = new Random(options.seed);
        const offset = far && distance !== 'cosine' ? 1e5 : 0;
        const cell = (_, column) =>
          scale * (column > 1 && random.uniform() < 0.5 ? 0 : random.normal() + (column ? 0 : offset));
        const rows = Array.from({ length: 90 }, () => Array.from({ length: 5 }, cell));
        const model = await fit({ ...options, distance, tolerance: 0, restarts: 1 }, rows);
        const centroids = denseCentroids(model, 5);
        const { between, centre } = plain[distance];
        const slack = distance === 'cosine' ? 1e-9 : scale * (far ? 1e-3 : 1e-9);
        const predictions = rows.map((row) => model.predict(row));
        expect(centroids).toHaveLength(options.clusters);
        const least = rows.map((row) => Math.min(...centroids.map((centroid) => between(row, centroid))));
        expectNear(
          predictions.map((prediction) => prediction.distance),
          least,
          slack,
        );
        const members = centroids.map((_, cluster) =>
          rows.filter((_, row) => predictions[row].cluster === cluster),
        );
        expectNear(centroids, members.map(centre), slack);
      }),
      { numRuns: 15 },
    ),
  );
});

describe('k-means', () => {
  it('finds small, distant clusters from a spread-out start', async () => {
    const random = new Random(1);
    const rows = [300, 3, 3, 3].flatMap((size, group) =>
      Array.from({ length: size }, () => [500 * group + random.normal()]),
    );
    expect(sizesOf(await fit({ clusters: 4, restarts: 1 }, rows)).sort()).toEqual([3, 3, 3, 300]);
  });

  it('gives the same model when threads share its rounds', async () => {
    const random = new Random(2);
    const rows = Array.from({ length: 6000 }, () => Array.from({ length: 40 }, () => random.normal()));
    const data = await datasetOf('cluster', rows);
    const trainer = new KMeansTrainer({ clusters: 50, restarts: 2 });
    const [alone, shared] = [
      await trainer.train(data, { threads: 1 }),
      await trainer.train(data, { threads: 3 }),
    ];
    expect(shared.fingerprint).toBe(alone.fingerprint);

    const controller = new AbortController();
    const onProgress = ({ done }) => done === 5 && controller.abort(new Error('Enough.'));
    await expect(trainer.train(data, { threads: 3, signal: controller.signal, onProgress })).rejects.toThrow(
      'Enough.',
    );
  });

  it('clusters texts, and names each centroid by its own words', async () => {
    const texts = [
      'the parcel is late',
      'the parcel is lost',
      'late parcel',
      'the card was declined',
      'card expired',
      'the card',
    ];
    const model = await train([...texts, ''], { task: 'cluster', settings: { clusters: 2 } });
    const names = centroidsOf(model, { top: 1 }).map(({ features }) => features[0].name);
    expect(names[model.predict('my parcel').cluster]).toMatch(/parcel$/);
    expect(names[model.predict('my card').cluster]).toMatch(/card$/);
    expect(model.predict('')).toEqual({ cluster: 0, distance: 1, noKnownFeatures: true });
  });

  it('measures a row with a missing value by its other features', async () => {
    expect(
      (
        await fit({ clusters: 1 }, [
          [1, 50],
          [3, 70],
        ])
      ).predict([5, Number.NaN]).distance,
    ).toBe(3);
  });

  it('ignores rows of weight 0', async () => {
    const model = await fit({ clusters: 1 }, [[1], [4], [1000]], [2, 1, 0]);
    expect(centroidsOf(model)).toEqual([{ cluster: 0, size: 3, features: [{ name: '0', value: 2 }] }]);
  });

  it.each(['k-means++', 'random'])(
    'makes fewer clusters if too few rows differ, from a %s start',
    async (start) => {
      const rows = Array.from({ length: 30 }, (_, row) => [0.1 + (row % 2), 0.7]);
      const { model, notes } = await trainNoting(
        new KMeansTrainer({ clusters: 5, start }),
        await datasetOf('cluster', rows),
      );
      expect(sizesOf(model)).toEqual([15, 15]);
      expect(notes).toEqual(['The rows fill only 2 of the 5 clusters, as too few of them differ.']);
    },
  );

  it.each([
    [{ clusters: 3 }, [[1], [2]], '3 clusters need at least as many rows, and there are 2'],
    [{ clusters: 2, centroids: [{ 0: 1 }] }, [[1], [2]], 'does not match the 1 centroids'],
    [{ centroids: [{ x: 1 }] }, [[1], [2]], 'centroids[0]: there is no feature "x"'],
    [{ centroids: [{}], distance: 'cosine' }, [[1], [2]], 'needs a value other than 0'],
    [{ distance: 'cosine' }, [[0], [0]], 'Every row is all zeros'],
    [{}, [[1e200], [2]], 'The feature "0" has the value 1e+200'],
  ])('refuses %j on %j', (options, rows, message) => expect(fit(options, rows)).rejects.toThrow(message));

  it('refuses a damaged state', async () => {
    const model = await fit({ clusters: 2 }, [[1], [2]]);
    expectRefused(model, ({ tensors }) => tensors.centroids.fill(Number.NaN));
    expectRefused(model, ({ fields }) => fields.members.push(1));
  });
});
