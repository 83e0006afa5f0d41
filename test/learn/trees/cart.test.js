import { describe, expect, it } from 'vitest';
import { CARTTrainer, featureImportances } from '../../../src/index.js';
import { splitTests } from '../../../src/learn/trees/split-tests.js';
import { Random } from '../../../src/math/random.js';
import { answersOf, datasetOf, everySplit, mean, mixedTable, outputKinds, sum, times } from './tables.js';

/** Sends rows down a tree by the names of its features. Yields each node with the rows that reach it. */
function* nodesOf(model, rows) {
  const { ensemble } = model.predictor;
  const testOf = splitTests(ensemble);
  const goesLeft = (test, cells) => {
    const names = (test.features ?? [test.feature]).map((feature) => model.features.name(feature));
    const cell = cells[names[0][1]];
    if (test.kind === 'category') return names.some((name) => name.slice(3) === cell) === test.listedLeft;
    return Number.isNaN(cell) ? test.missingLeft : cell <= test.threshold;
  };
  const waiting = [[ensemble.roots[0], [...rows.keys()]]];
  for (const [node, members] of waiting) {
    const side = (left) => members.filter((row) => goesLeft(testOf(node), rows[row]) === left);
    const sides = node < 0 ? undefined : [side(true), side(false)];
    if (sides) waiting.push(...sides.map((own, child) => [ensemble.children[2 * node + child], own]));
    yield { members, sides };
  }
}

/** Each takes the weighted means of a node's vectors and of their squares. */
const IMPURITIES = {
  gini: (shares) => 1 - sum(shares.map((share) => share ** 2)),
  entropy: (shares) => -sum(shares.map((share) => (share > 0 ? share * Math.log(share) : 0))),
  squared: (means, squares) => sum(squares) - sum(means.map((value) => value ** 2)),
};

/** Checks that no node has a better split than its own, and that leaves hold the means of their rows. */
function expectOptimal(model, { rows, vectors, weights }, { criterion, minLeaf }) {
  const weightOf = (members) => sum(members.map((row) => weights[row]));
  const meansOf = (members, power = 1) =>
    vectors[0].map(
      (_, index) =>
        sum(members.map((row) => weights[row] * vectors[row][index] ** power)) / weightOf(members),
    );
  const costOf = (sides) =>
    sum(sides.map((own) => weightOf(own) * IMPURITIES[criterion](meansOf(own), meansOf(own, 2))));
  for (const { members, sides } of nodesOf(model, rows)) {
    const allowed = [...everySplit(rows, members)].filter((pair) =>
      pair.every((own) => own.length >= minLeaf),
    );
    expect(members.length).toBeGreaterThanOrEqual(minLeaf);
    if (sides) {
      expect(costOf(sides)).toBeCloseTo(Math.min(...allowed.map(costOf)), 8);
    } else {
      expect(allowed.length === 0 || costOf([members]) < 1e-9).toBe(true);
      for (const [index, answer] of answersOf(model, rows[members[0]]).entries())
        expect(answer).toBeCloseTo(meansOf(members)[index], 9);
    }
  }
}

const withoutCategories = (rows) => rows.map((cells) => cells.with(3, 0));

describe('every split is the best that brute force finds', () => {
  // Ranking finds the best subset of categories only for two labels or one target, and with no least leaf.
  it.each([
    ['gini', 'two labels', 1, true],
    ['entropy', 'two labels', 1, true],
    ['squared', 'a target', 1, true],
    ['gini', 'two labels', 4, false],
    ['gini', 'three labels', 1, false],
    ['entropy', 'three labels', 3, false],
    ['squared', 'a target', 5, false],
  ])('by %s for %s, with leaves of %i or more', async (criterion, kind, minLeaf, categories) => {
    for (const seed of [1, 2, 3]) {
      const random = new Random(seed);
      const table = mixedTable(random, 90);
      const rows = categories ? table.rows : withoutCategories(table.rows);
      const outputs = table.signals.map(outputKinds[kind]);
      const weights = times(90, () => (seed === 1 ? 1 : 0.2 + random.uniform()));
      const options = { criterion, minLeaf };
      const model = await new CARTTrainer(options).train(await datasetOf(rows, outputs, weights));
      const vectors = outputs.map((output) =>
        criterion === 'squared' ? [output] : model.outputNames.map((name) => Number(name === output)),
      );
      expectOptimal(model, { rows, vectors, weights }, options);
    }
  });

  it('for two targets, which count equally whatever their units', async () => {
    const table = mixedTable(new Random(4), 80);
    const rows = withoutCategories(table.rows);
    const standardised = (values) => {
      const deviation = Math.sqrt(mean(values.map((value) => (value - mean(values)) ** 2)));
      return values.map((value) => value / deviation);
    };
    const [first, second] = [table.signals, rows.map(([smooth, tied]) => smooth + tied)].map(standardised);
    const options = { criterion: 'squared', minLeaf: 3 };
    const train = async (unit) => {
      const outputs = first.map((a, row) => ({ a, b: unit * second[row] }));
      return new CARTTrainer(options).train(await datasetOf(rows, outputs));
    };
    const [plain, scaled] = [await train(1), await train(1e6)];
    const vectors = first.map((a, row) => [a, second[row]]);
    expectOptimal(plain, { rows, vectors, weights: first.map(() => 1) }, options);
    for (const row of rows) expect(answersOf(scaled, row)[0]).toBeCloseTo(answersOf(plain, row)[0], 9);
  });
});

const grow = async (rows, outputs, options) => new CARTTrainer(options).train(await datasetOf(rows, outputs));
const labelsOf = (model, rows) => rows.map((row) => model.predict(row).label).join('');

it('cuts halfway between the two sides', async () => {
  const model = await grow([[1], [2], [6], [9]], [...'aabb']);
  expect(labelsOf(model, [[4], [4.001]])).toBe('ab');
});

it.each([
  [2 ** 53, 2 ** 53 + 2],
  [1, 1 + 1e-13],
  [0, Number.MIN_VALUE],
  [-Number.MAX_VALUE, Number.MAX_VALUE],
  [1e308, Number.MAX_VALUE],
  [1_700_000_000_000, 1_700_000_000_001],
])('tells %d from %d', async (low, high) => {
  expect(labelsOf(await grow([[low], [high]], [...'ab']), [[low], [high]])).toBe('ab');
});

it('tells a missing value from 0', async () => {
  const rows = [[Number.NaN], [0], [1], [-1]];
  expect(labelsOf(await grow(rows, [...'abbb']), rows)).toBe('abbb');
});

it('sends a gap or a category that training lacked with most of the rows', async () => {
  expect(labelsOf(await grow([[1], [2], [3]], [...'abb']), [[Number.NaN]])).toBe('b');
  expect(labelsOf(await grow([[1], [2], [3]], [...'aab']), [[Number.NaN]])).toBe('a');
  expect(labelsOf(await grow([['x'], ['y'], ['y']], [...'abb']), [['z']])).toBe('b');
});

it('learns exclusive or, whose first split gains nothing', async () => {
  const rows = times(4, (row) => [row >> 1, row & 1]);
  expect(labelsOf(await grow(rows, [...'abba']), rows)).toBe('abba');
});

it('loses no precision to a large mean', async () => {
  const rows = times(40, (row) => [(row * 7) % 40, row]);
  const targets = times(40, (row) => 1e12 + (row < 13 ? 0 : 0.125));
  const model = await grow(rows, targets, { maxDepth: 1 });
  expect(rows.map((row) => model.predict(row).value)).toEqual(targets);
});

it('learns each of more categories than a column holds', async () => {
  const rows = times(1200, (row) => [`c${row % 400}`]);
  const labels = times(1200, (row) => 'ab'[((row % 400) ** 2 % 7) & 1]);
  const model = await grow(rows, labels);
  expect(labelsOf(model, rows)).toBe(labels.join(''));
  expect(featureImportances(model)[0].name).toBe('x0');
});

it('grows thousands of levels deep', async () => {
  const rows = times(3000, (row) => [row]);
  const labels = times(3000, (row) => 'ab'[row & 1]);
  expect(labelsOf(await grow(rows, labels), rows)).toBe(labels.join(''));
});

it('uses no more thresholds than maxBins allows, at even quantiles', async () => {
  const values = times(1000, (row) => (row + 1) ** 2);
  const rows = values.map((value) => [value]);
  const { ensemble } = (await grow(rows, values, { maxBins: 4 })).predictor;
  expect([...ensemble.leafExamples]).toEqual([250, 250, 250, 250]);
});

it('refuses a criterion of the other task', async () => {
  await expect(grow([[1], [2]], [1, 2], { criterion: 'gini' })).rejects.toThrow(
    /"gini" is not for .*"squared"/,
  );
  await expect(grow([[1], [2]], [...'ab'], { criterion: 'squared' })).rejects.toThrow(/"gini" or "entropy"/);
});

it('does not part numbers that differ only by rounding', async () => {
  const model = await new CARTTrainer({ minLeaf: 1 }).train(
    await datasetOf([[0.3], [0.1 + 0.2], [1]], [0, 2, 5]),
  );
  expect([0.3, 0.1 + 0.2, 1].map((value) => model.predict([value]).value)).toEqual([1, 1, 5]);
});
