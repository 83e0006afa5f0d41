// What all supervised trainers of trees must do, beyond the conformance suite.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  CARTTrainer,
  Dataset,
  ExtraTreesTrainer,
  featureImportances,
  GradientBoostingTrainer,
  RandomForestTrainer,
  readModel,
  VectorFeaturizer,
  writeModel,
} from '../../../src/index.js';
import { Random } from '../../../src/math/random.js';
import { answersOf, datasetOf, mixedTable, outputKinds, sum, times } from './tables.js';

const trainers = [
  new CARTTrainer(),
  new RandomForestTrainer({ trees: 30 }),
  new ExtraTreesTrainer({ trees: 30 }),
  new GradientBoostingTrainer(),
];

describe.each(trainers.map((trainer) => [trainer.type, trainer]))('%s', (_type, trainer) => {
  const fit = async (...table) => trainer.train(await datasetOf(...table));

  it('refuses one class', () => expect(fit([[1], [2]], ['a', 'a'])).rejects.toThrow('at least two labels'));

  it('learns from two rows', async () => {
    const model = await fit([[1], [2]], ['a', 'b']);
    expect([1, 2].map((value) => model.predict([value]).label)).toEqual(['a', 'b']);
  });

  it.each([6, 12, 30, 120])('learns a step from %i rows', async (count) => {
    const rows = times(count, (row) => [row, 7]);
    const model = await fit(
      rows,
      times(count, (row) => (row < count / 2 ? 10 : 20)),
    );
    expect(Math.abs(model.predict(rows[0]).value - 10)).toBeLessThan(1);
    expect(Math.abs(model.predict(rows.at(-1)).value - 20)).toBeLessThan(1);
    expect(featureImportances(model)).toEqual([{ name: 'x0', importance: 1 }]);
  });

  it.each([[5], [Number.NaN], ['same']])('gives the labels’ shares if every cell is %s', async (cell) => {
    const model = await fit(
      times(200, () => [cell]),
      times(200, (row) => (row % 4 ? 'b' : 'a')),
    );
    expect(answersOf(model, [cell])[0]).toBeCloseTo(0.25, 1);
  });

  it('predicts a constant target', async () => {
    const model = await fit(
      times(150, (row) => [row]),
      times(150, () => 0.1),
    );
    expect(model.predict([3]).value).toBeCloseTo(0.1, 15);
  });

  it('refuses a target so large that sums could overflow', () =>
    expect(fit([[1], [2]], [0, 1e305])).rejects.toThrow('Use a larger unit'));

  it('gives finite answers for any small table, and the same ones after loading', async () => {
    const number = fc.oneof(fc.integer({ min: -1, max: 2 }), fc.double({ min: -1e300, max: 1e300 }));
    const example = fc.record({
      cells: fc.tuple(number, number, fc.constantFrom('a', 'b', 'c')),
      target: fc.double({ min: -1e300, max: 1e300, noNaN: true }),
      weight: fc.constantFrom(1, 1, 1, 1e-200, 1e200),
    });
    const property = async (examples, labelCount) => {
      const rows = examples.map(({ cells }) => cells);
      const outputs = examples.map(({ target }, row) => (labelCount > 1 ? String(row % labelCount) : target));
      const model = await fit(
        rows,
        outputs,
        examples.map(({ weight }) => weight),
      );
      const loaded = readModel(writeModel(model), { components: [model.space.featurizer.constructor] });
      for (const row of rows) {
        const answers = answersOf(model, row);
        expect(answers.every(Number.isFinite)).toBe(true);
        if (labelCount > 1) expect(sum(answers)).toBeCloseTo(1, 9);
        expect(answersOf(loaded, row)).toEqual(answers);
      }
    };
    const examples = fc.array(example, { minLength: 2, maxLength: 12 });
    await fc.assert(fc.asyncProperty(examples, fc.integer({ min: 1, max: 3 }), property), { numRuns: 20 });
  });
});

it.each([
  new CARTTrainer({ maxDepth: 6 }),
  new RandomForestTrainer({ trees: 2, maxDepth: 3, featureShare: 1 }),
  new ExtraTreesTrainer({ trees: 2, maxDepth: 3, featureShare: 1 }),
  new GradientBoostingTrainer({
    rounds: 12,
    maxLeaves: 4,
    minLeaf: 1,
    featureShare: 1,
    earlyStopping: false,
  }),
])('$type trains on sparse rows that would take over 8 GB at a byte a cell', async (trainer) => {
  const samples = times(40_000, (row) => {
    const names = [...times(5, (word) => `word${5 * row + word}`), ...(row % 20 === 0 ? ['sign'] : [])];
    return { input: { names, values: names.map(() => 1) }, output: row % 20 === 0 ? 'yes' : 'no' };
  });
  const data = await Dataset.from(samples, new VectorFeaturizer());
  // A kernel's memory ends at 4 GiB, so a dense table would be refused.
  expect(data.size * data.features.size).toBeGreaterThan(8e9);
  const model = await trainer.train(data);
  expect([0, 1].map((row) => model.predict(samples[row].input).label)).toEqual(['yes', 'no']);
});

// The table is large enough for workers to take part, and for every step to come in many chunks.
it.each([
  new RandomForestTrainer({ trees: 70, maxDepth: 4 }),
  new ExtraTreesTrainer({ trees: 70, maxDepth: 4 }),
  new GradientBoostingTrainer({ rounds: 40, sampleShare: 0.8, featureShare: 0.6 }),
])('$type gives one fingerprint on any number of threads', async (trainer) => {
  const { rows, signals } = mixedTable(new Random(1), 30_000);
  const data = await datasetOf(rows, signals.map(outputKinds['three labels']));
  const { fingerprint } = await trainer.train(data, { threads: 1 });
  for (const threads of [2, 3])
    expect((await trainer.train(data, { threads })).fingerprint).toBe(fingerprint);
});

it.each([
  new RandomForestTrainer({ trees: 100_000 }),
  new GradientBoostingTrainer({ rounds: 100_000, earlyStopping: false }),
])('$type can be stopped while threads are at work', async (trainer) => {
  const { rows, signals } = mixedTable(new Random(2), 25_000);
  const controller = new AbortController();
  const onProgress = ({ done }) => done === 3 && controller.abort(new Error('Enough.'));
  const options = { threads: 2, signal: controller.signal, onProgress };
  await expect(trainer.train(await datasetOf(rows, signals), options)).rejects.toThrow('Enough.');
});
