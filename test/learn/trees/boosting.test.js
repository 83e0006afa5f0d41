import { describe, expect, it } from 'vitest';
import { Dataset, featureImportances, GradientBoostingTrainer } from '../../../src/index.js';
import { Random } from '../../../src/math/random.js';
import { datasetOf, errorsOf, everySplit, mean, mixedTable, outputKinds, sum, times } from './tables.js';

/** The leaves of a tree that is grown best first, with every split tried. */
function plainLeaves(rows, residuals, curvatures, { maxLeaves, maxDepth = maxLeaves, minLeaf, l2 }) {
  const total = (values, members) => sum(members.map((row) => values[row]));
  const stepOf = (members) => total(residuals, members) / (total(curvatures, members) + l2);
  const scoreOf = (members) => stepOf(members) * total(residuals, members);
  const leafOf = (members, depth) => {
    const leaf = { members, depth, step: stepOf(members), gain: 0 };
    for (const sides of depth < maxDepth ? everySplit(rows, members) : []) {
      if (sides.some((side) => side.length < minLeaf)) continue;
      const gain = sum(sides.map(scoreOf)) - scoreOf(members);
      if (gain > leaf.gain) Object.assign(leaf, { gain, sides });
    }
    return leaf;
  };
  const leaves = [leafOf([...rows.keys()], 0)];
  while (leaves.length < maxLeaves && leaves.sort((a, b) => b.gain - a.gain)[0].sides) {
    const { sides, depth } = leaves.shift();
    leaves.push(...sides.map((side) => leafOf(side, depth + 1)));
  }
  return leaves;
}

/** Newton boosting in float64, with no bins. `truths` are targets, or one-hot labels. Returns each row's answers. */
function plainBoosting({ rows, truths, weights, labelled }, options) {
  const means = truths[0].map((_, output) => mean(truths.map((truth, row) => weights[row] * truth[output])));
  const scores = rows.map(() => (labelled ? means.map(Math.log) : [...means]));
  const link = (own) => (labelled ? own.map((score) => Math.exp(score) / sum(own.map(Math.exp))) : [...own]);
  // Two labels need only one tree a round.
  const outputs = labelled && means.length === 2 ? [1] : [...means.keys()];
  for (let round = 0; round < options.rounds; round++) {
    const answers = scores.map(link);
    for (const output of outputs) {
      const given = answers.map((own) => own[output]);
      const residuals = given.map((answer, row) => weights[row] * (truths[row][output] - answer));
      const curvatures = given.map((answer, row) => weights[row] * (labelled ? answer * (1 - answer) : 1));
      for (const { members, step } of plainLeaves(rows, residuals, curvatures, options))
        for (const row of members) scores[row][output] += options.learningRate * step;
    }
  }
  return scores.map(link);
}

const boost = async (options, ...table) =>
  new GradientBoostingTrainer(options).train(await datasetOf(...table));
const treeCount = (model) => model.predictor.ensemble.roots.length;
const whole = { earlyStopping: false, featureShare: 1, sampleShare: 1 };

describe.each([
  { maxLeaves: 7, minLeaf: 4, l2: 1, learningRate: 0.3 },
  { maxLeaves: 31, maxDepth: 2, minLeaf: 10, l2: 0, learningRate: 0.5 },
])('with %j', (settings) => {
  const kinds = { ...outputKinds, 'two targets': (signal) => ({ a: signal, b: 50 + signal ** 2 }) };

  it.each(Object.keys(kinds))('equals plain boosting in float64 for %s', async (kind) => {
    const random = new Random(5);
    const table = mixedTable(random, 110);
    // Boosting smooths its ranking of categories, so the column becomes numbers, as do five more to fill a panel.
    const rows = table.rows.map((cells) => [
      ...cells.with(3, 'abdce'.indexOf(cells[3])),
      ...times(5, () => random.integer(4)),
    ]);
    const outputs = table.signals.map(kinds[kind]);
    const drawn = times(rows.length, () => 0.5 + random.uniform());
    const weights = drawn.map((weight) => weight / mean(drawn));
    const options = { ...whole, ...settings, rounds: 3 };
    const model = await boost(options, rows, outputs, drawn);
    const labelled = model.task === 'classify';
    const truths = outputs.map((output) =>
      model.outputNames.map((name) => (labelled ? Number(name === output) : (output[name] ?? output))),
    );
    const expected = plainBoosting({ rows, truths, weights, labelled }, options);
    expect(Math.max(...errorsOf(model, rows, expected))).toBeLessThan(1e-6);
  });
});

it('parts two sets of categories in one split', async () => {
  const rows = times(800, (row) => [`c${row % 40}`]);
  const targets = times(800, (row) => Number((row % 40) ** 2 % 7 < 2));
  const model = await boost({ ...whole, rounds: 1, maxLeaves: 2, learningRate: 1, l2: 0 }, rows, targets);
  const expected = targets.map((target) => [target]);
  expect(Math.max(...errorsOf(model, rows, expected))).toBeLessThan(1e-9);
});

it('trusts categories of a few rows where they tell the target, and not where they are noise', async () => {
  const random = new Random(11);
  const effects = times(100, () => random.normal());
  const rows = times(600, (row) => [`c${row % 100}`, random.normal()]);
  const errorWith = async (signalOf, noise) => {
    const model = await boost(
      {},
      rows,
      rows.map((cells, row) => signalOf(cells, row) + noise * random.normal()),
    );
    const expected = rows.map((cells, row) => [signalOf(cells, row)]);
    return mean(errorsOf(model, rows, expected));
  };
  expect(await errorWith((_, row) => effects[row % 100], 0.1)).toBeLessThan(0.15);
  expect(await errorWith(([, number]) => Math.sign(number), 1)).toBeLessThan(0.25);
});

it('learns exclusive or with its defaults', async () => {
  const rows = times(200, (row) => [row & 1, (row >> 1) & 1]);
  const labels = rows.map(([first, second]) => String(first ^ second));
  const model = await boost({}, rows, labels);
  for (const row of [0, 1, 2, 3]) expect(model.predict(rows[row]).scores[labels[row]]).toBeGreaterThan(0.9);
});

it('stays finite at the highest rate on separable labels, with no penalty', async () => {
  const rows = times(60, (row) => [row]);
  const labels = times(60, (row) => 'abc'[Math.floor(row / 20)]);
  const model = await boost({ ...whole, learningRate: 1, l2: 0, minLeaf: 1, rounds: 300 }, rows, labels);
  expect(rows.map((row) => model.predict(row).label)).toEqual(labels);
});

it('gives the same model in any unit of the target', async () => {
  const { rows, signals } = mixedTable(new Random(6), 200);
  const plain = await boost({}, rows, signals);
  for (const unit of [2 ** -600, 2 ** 600]) {
    const targets = signals.map((signal) => signal * unit);
    const scaled = await boost({}, rows, targets);
    expect(scaled.predict(rows[0]).value / unit).toBeCloseTo(plain.predict(rows[0]).value, 9);
  }
});

it('tries only a share of the columns at each split', async () => {
  const random = new Random(7);
  const rows = times(200, () => times(4, () => random.normal()));
  const targets = rows.map(([first]) => Math.sign(first));
  const shareOfFirst = async (featureShare) => {
    const options = { ...whole, featureShare, rounds: 400, maxLeaves: 2, learningRate: 1e-4 };
    return mean(
      [...(await boost(options, rows, targets)).predictor.ensemble.columns].map((column) => +!column),
    );
  };
  expect(await shareOfFirst(1)).toBe(1);
  expect(await shareOfFirst(0.25)).toBeCloseTo(0.25, 1);
});

it('learns from samples of the rows, by its seed', async () => {
  const { rows, signals } = mixedTable(new Random(8), 300);
  const sampled = (seed) => boost({ ...whole, sampleShare: 0.5, minLeaf: 5, seed }, rows, signals);
  const [first, second] = [await sampled(1), await sampled(2)];
  expect(first.predict(rows[0])).not.toEqual(second.predict(rows[0]));
  const expected = signals.map((signal) => [signal]);
  expect(mean(errorsOf(first, rows, expected))).toBeLessThan(0.3);
  expect(sum(featureImportances(first).map(({ importance }) => importance))).toBeCloseTo(1, 12);
});

describe('early stopping', () => {
  it.each([
    [60, 'cross-validation'],
    [600, 'cross-validation'],
    [12_000, 'a holdout'],
  ])('keeps few trees for %i rows of noise, by %s', async (count) => {
    const random = new Random(9);
    const rows = times(count, () => times(3, () => random.normal()));
    const labels = times(count, () => 'ab'[random.integer(2)]);
    const model = await boost({}, rows, labels);
    expect(treeCount(model)).toBeLessThan(15);
    expect(model.predict(rows[0]).probability).toBeLessThan(0.65);
  });

  it('keeps the round at which the loss on validation data was lowest', async () => {
    const random = new Random(10);
    const [fitted, held] = [mixedTable(random, 150), mixedTable(random, 150)];
    // Bins come from both parts, so the held rows reuse the others' values.
    const noisy = fitted.signals.map((signal, row) => signal + held.signals[row] / 2);
    const data = await datasetOf(fitted.rows, noisy);
    const samples = fitted.rows.map((input, row) => ({ input, output: fitted.signals[row] }));
    const validation = await Dataset.like(data, samples);
    const options = { ...whole, learningRate: 0.5, minLeaf: 1, maxLeaves: 12 };
    const truths = fitted.signals.map((signal) => [signal]);
    const losses = [];
    for (let rounds = 1; rounds <= 15; rounds++) {
      const model = await new GradientBoostingTrainer({ ...options, rounds }).train(data);
      losses.push(sum(errorsOf(model, fitted.rows, truths).map((error) => error ** 2)));
    }
    const stopped = await new GradientBoostingTrainer({ ...options, earlyStopping: true }).train(data, {
      validation,
    });
    expect(treeCount(stopped)).toBe(losses.indexOf(Math.min(...losses)) + 1);
    expect(treeCount(stopped)).toBeLessThan(15);
  });

  it('refuses validation data that has only unknown labels', async () => {
    const data = await datasetOf([[1], [2]], ['a', 'b']);
    const validation = [{ input: [1], output: 'c' }];
    await expect(new GradientBoostingTrainer().train(data, { validation })).rejects.toThrow(
      /validation data/,
    );
  });
});
