import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  BinningTransformation,
  Dataset,
  ImputeTransformation,
  LinearScalingTransformation,
  LinearSGDTrainer,
  LogTransformation,
  StandardiseTransformation,
  VectorFeaturizer,
} from '../../src/index.js';
import { loadModel, saveModel } from '../../src/node/index.js';
import { byName } from '../columnar/tables.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();
const samplesOf = (column) =>
  column.map((x, row) => ({ input: { x, other: row + 1 }, output: `l${row % 2}` }));
const columnOf = (data, name) => Array.from(data, ({ features }) => byName(features)[name] ?? 0);

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const deviation = (values) => Math.sqrt(mean(values.map((value) => (value - mean(values)) ** 2)));
function quantile(sorted, share) {
  const rank = share * (sorted.length - 1);
  const below = sorted[Math.floor(rank)];
  return below + (rank % 1) * (sorted[Math.ceil(rank)] - below);
}
function mode(sorted) {
  const count = (value) => sorted.filter((other) => other === value).length;
  return sorted.reduce((best, value) => (count(value) > count(best) ? value : best));
}
const fill = (standIn) => (x, known) => (Number.isNaN(x) ? standIn(known) : x);
const bin = (x, edges) => (Number.isNaN(x) ? x : [...new Set(edges)].filter((edge) => edge < x).length);
const span = (sorted) => sorted.at(-1) - sorted[0];
const QUARTERS = [0.25, 0.5, 0.75];

/** Each transformation beside its definition on a dense column, whose known values are given in order. */
const CASES = [
  [
    new LinearScalingTransformation({ min: -1, max: 3 }),
    (x, known) => (4 * (x - known[0])) / (span(known) || 1) - 1,
  ],
  [
    new StandardiseTransformation({ centre: true }),
    (x, known) => (x - mean(known)) / (deviation(known) || 1),
  ],
  [new StandardiseTransformation({ centre: false }), (x, known) => x / (deviation(known) || 1)],
  [new ImputeTransformation(), fill(mean)],
  [new ImputeTransformation({ strategy: 'median' }), fill((known) => quantile(known, 0.5))],
  [new ImputeTransformation({ strategy: 'most-frequent' }), fill(mode)],
  [new ImputeTransformation({ strategy: 'constant', value: 7 }), fill(() => 7)],
  [
    new BinningTransformation({ bins: 4 }),
    (x, known) =>
      bin(
        x,
        QUARTERS.map((share) => quantile(known, share)),
      ),
  ],
  [
    new BinningTransformation({ bins: 4, strategy: 'equal-width' }),
    (x, known) =>
      bin(
        x,
        QUARTERS.map((share) => known[0] + share * span(known)),
      ),
  ],
  [new LogTransformation({ unit: 0.5 }), (x) => Math.sign(x) * Math.log1p(2 * Math.abs(x))],
].map(([transformation, define]) => ({ transformation: transformation.with({ features: 'x' }), define }));

// Zeros are absent from sparse rows, so they are where a transformation is most likely to go wrong.
const cell = fc.oneof(
  fc.constantFrom(0, 0, Number.NaN),
  fc.integer({ min: -6, max: 6 }).map((n) => n / 2),
);
const column = fc.array(cell, { minLength: 1, maxLength: 12 });
const near = (value) => (Number.isNaN(value) ? value : expect.closeTo(value, 9));

it.each(CASES)('$transformation.type (case %#) follows its definition', ({ transformation, define }) =>
  fc.assert(
    fc.asyncProperty(column, column, async (seen, unseen) => {
      fc.pre(seen.some(Boolean));
      const known = seen.filter((x) => !Number.isNaN(x)).sort((a, b) => a - b);
      const data = (await Dataset.from(samplesOf(seen), new VectorFeaturizer())).transform([transformation]);
      expect(columnOf(data, 'x')).toEqual(seen.map((x) => near(define(x, known))));
      expect(columnOf(data, 'other')).toEqual(seen.map((_, row) => row + 1));
      const later = await Dataset.like(data, samplesOf(unseen));
      expect(columnOf(later, 'x')).toEqual(unseen.map((x) => near(define(x, known))));
    }),
  ),
);

it('sparse features stay sparse under the defaults', async () => {
  const data = await Dataset.from(samplesOf([0, 0, 0, 8]), new VectorFeaturizer());
  for (const Scaling of [LinearScalingTransformation, StandardiseTransformation, LogTransformation])
    expect(data.transform([new Scaling()]).statistics.get('x').count).toBe(1);
});

it('all of them are saved with a model', async () => {
  const transformations = CASES.map(({ transformation }) => transformation);
  const samples = samplesOf([1, Number.NaN, -3, 0, 8, 2, 2]);
  const model = await new LinearSGDTrainer().train(
    await Dataset.from(samples, new VectorFeaturizer(), { transformations }),
  );
  await saveModel(model, scratch.path('model.stemma'));
  const loaded = await loadModel(scratch.path('model.stemma'));
  for (const { input } of samples) expect(loaded.predict(input)).toEqual(model.predict(input));
});

it('a pattern that matches nothing, an empty range and an overflow are refused', async () => {
  const data = await Dataset.from(samplesOf([1e308, -1e308]), new VectorFeaturizer());
  expect(() => data.transform([new LogTransformation({ features: 'oth' })])).toThrow('matches no feature');
  expect(() => new LinearScalingTransformation({ min: 1 })).toThrow('above min');
  expect(() => data.transform([new StandardiseTransformation()])).toThrow('too large to scale');
});
