// Small tables for the tests of trees. A row is an array, in which a string is a category and NaN is missing.
import { Dataset, Featurizer } from '../../../src/index.js';

/** Names column 3 `x3`, and its category "a" `x3@a`. */
class Cells extends Featurizer {
  static definition = { type: 'test-cells', help: 'The cells of an array.' };

  featurize(cells, sink) {
    for (const [column, cell] of cells.entries()) {
      if (typeof cell === 'string') sink.add(`x${column}@${cell}`);
      else if (cell !== 0) sink.add(`x${column}`, cell);
    }
  }

  categoryPrefixes() {
    return Array.from({ length: 10 }, (_, column) => `x${column}@`);
  }
}

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
export const mean = (numbers) => sum(numbers) / numbers.length;

/** Strings are labels, and numbers are targets. Without outputs, the task is to find anomalies. */
export function datasetOf(rows, outputs, weights) {
  const samples = rows.map((input, row) => ({ input, output: outputs?.[row], weight: weights?.[row] }));
  const task = outputs ? (typeof outputs[0] === 'string' ? 'classify' : 'regress') : 'anomaly';
  return Dataset.from(samples, new Cells(), { task });
}

/** What a model says of a row, as numbers in the order of its outputs. */
export function answersOf(model, row) {
  const { scores, values, value } = model.predict(row);
  return model.outputNames.map((name) => (scores ?? values)?.[name] ?? value);
}

/** The sizes of the differences between a model's answers for some rows and the expected ones. */
export function errorsOf(model, rows, expected) {
  return rows.flatMap((row, place) =>
    answersOf(model, row).map((answer, output) => Math.abs(answer - expected[place][output])),
  );
}

/**
 * Rows with every kind of column: smooth, with ties, with gaps, categories, and two sparse ones. Each comes
 * with a noisy signal that depends on them all.
 */
export function mixedTable(random, count) {
  const rare = (value) => (random.uniform() < 0.06 ? value : 0);
  const rows = times(count, () => [
    random.normal(),
    random.integer(5) - 2,
    random.uniform() < 0.25 ? Number.NaN : random.normal(),
    'abcde'[random.integer(5)],
    rare(random.normal()),
    rare(random.uniform() < 0.4 ? Number.NaN : 1),
  ]);
  const signals = rows.map(
    ([smooth, tied, gappy, category, sparse, flag]) =>
      (smooth * tied) / 2 +
      (Number.isNaN(gappy) ? 1 : gappy / 2) +
      ('bd'.includes(category) ? 1 : -1) +
      3 * sparse +
      (Number.isNaN(flag) ? -3 : 3 * flag) +
      random.normal() / 2,
  );
  return { rows, signals };
}

/** Ways to turn a signal into an output. */
export const outputKinds = {
  'two labels': (signal) => (signal > 0 ? 'high' : 'low'),
  'three labels': (signal) => (signal > 1 ? 'high' : signal < -1 ? 'low' : 'middle'),
  'a target': (signal) => signal,
};

/** Every way in which a test of one column parts some rows, as `[left, right]` lists of their numbers. */
export function* everySplit(rows, members) {
  const parted = (column, goesLeft) =>
    [true, false].map((side) => members.filter((row) => goesLeft(rows[row][column]) === side));
  for (const column of rows[0].keys()) {
    const values = [...new Set(members.map((row) => rows[row][column]))];
    if (typeof values[0] === 'string') {
      for (let subset = 1; subset < 2 ** (values.length - 1); subset++)
        yield parted(column, (cell) => ((subset >> values.indexOf(cell)) & 1) === 1);
      continue;
    }
    for (const threshold of values.filter((value) => !Number.isNaN(value))) {
      yield parted(column, (cell) => cell <= threshold);
      if (values.includes(Number.NaN)) yield parted(column, (cell) => !(cell > threshold));
    }
  }
}
