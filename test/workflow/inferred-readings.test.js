import { describe, expect, it } from 'vitest';
import { evaluate, predictStream, train } from '../../src/index.js';
import { SparseVector } from '../../src/math/index.js';
import { delimited, open, sales, trainNoting } from '../columnar/tables.js';

const rows = sales().map((row) => ({ ...row, price: Math.round(row.price) / 4 }));
const changed = (change) => rows.map((row) => ({ ...row, ...change(row) }));
const days = ({ day }) => Date.parse(day) / 86_400_000;

describe('a table gives the model of the clean one', () => {
  it.each([
    ['a unit', 'sold', ({ price }) => ({ price: `${price} kg` })],
    ['a unit and a decimal comma', 'sold', ({ price }) => ({ price: `${price}m²`.replace('.', ',') })],
    ['a unit in the plural', 'sold', ({ price, id }) => ({ price: `${price} ${id % 2 ? 'lb' : 'lbs'}` })],
    ['a unit in the target', 'price', ({ price }) => ({ price: `${price} sq ft` })],
    ["a spreadsheet's serial dates", 'sold', (row) => ({ day: days(row) + 25_569 })],
    ['Unix time', 'sold', (row) => ({ day: days(row) * 86_400 })],
    ['Unix time in milliseconds', 'sold', (row) => ({ day: days(row) * 86_400_000 })],
  ])('with %s', async (_, target, change) => {
    const clean = await trainNoting(rows, { target });
    const { model, warnings } = await trainNoting(open(delimited(changed(change))), { target });
    expect([model.fingerprint, warnings]).toEqual([clean.model.fingerprint, []]);
    for (const row of [rows[0], changed(change)[0]])
      expect(model.predict(row)).toEqual(clean.model.predict(rows[0]));
  });
});

it('refuses another unit, and Unix time in another step, rather than misread them', async () => {
  const change = (row) => ({ price: `${row.price} g`, day: days(row) * 86_400 });
  const { model } = await trainNoting(changed(change), { target: 'sold' });
  expect(() => model.predict({ ...rows[0], price: '5 kg' })).toThrow('"5 kg" is not a number of "g"');
  expect(() => model.predict({ ...rows[0], day: 1.7e12 })).toThrow('too large for a unix date');
});

it('takes the comma in an amount of dollars for one of thousands', async () => {
  const dollars = changed(({ id }) => ({ price: `$${id},500` }));
  const { model, warnings } = await trainNoting(dollars, { target: 'sold' });
  const clean = await trainNoting(
    changed(({ id }) => ({ price: 1000 * id + 500 })),
    { target: 'sold' },
  );
  expect([model.fingerprint, warnings]).toEqual([clean.model.fingerprint, []]);
});

describe('whole numbers to predict', () => {
  const range = (length, make) => Array.from({ length }, (_, at) => make(at));

  it.each([
    ['label', 'classify'],
    ['intentId', 'classify'],
    ['age', 'regress'],
  ])('in the column %s are for %s', async (target, task) => {
    const table = range(150, (at) => ({ text: `what about number ${at % 50}`, [target]: at % 50 }));
    expect((await train(table, { target })).task).toBe(task);
  });

  it.each([
    ['a few that count up', [0, 1, 2], 'classify'],
    ['a few that recur', [200, 404, 500, 200, 404, 500], 'classify'],
    ['many that count up and recur', range(100, (at) => (7 * at) % 60), 'classify'],
    ['prices', [250_000, 180_000, 410_000], 'regress'],
    ['steps of a line', range(8, (at) => 2 * at + 1), 'regress'],
    ['ages', range(100, (at) => 18 + (at % 40)), 'regress'],
  ])('in samples, as %s', async (_, outputs, task) => {
    expect((await trainNoting(outputs.map((output, at) => ({ input: [at], output })))).model.task).toBe(task);
  });
});

it.each([
  [{ target: 'price', learner: 'svm' }, 'it classifies, and the target "price" is a quantity'],
  [{ target: 'price', learner: 'svm', task: 'regress' }, /Choose from "linear-sgd".*"lasso".*"cart"/],
  [{ target: 'city', learner: 'svm', task: 'multi-label' }, '--set classifier=linear-svm'],
  [{ target: 'city', task: 'regress' }, 'The target "city" holds no numbers'],
  [{ target: ['city', 'sold'] }, 'make it the only target'],
])('a task that does not fit is refused: %j', async (options, message) => {
  await expect(train(rows, options)).rejects.toThrow(message);
});

it('learns single words by their characters, from samples or a table', async () => {
  const stems = ['Bar', 'Mor', 'Ros', 'Fer', 'Kal', 'Tan', 'Vol', 'Pet'];
  const names = stems.flatMap((stem) =>
    ['ini', 'etti', 'ov', 'enko'].map((ending, at) => ({
      input: stem + ending,
      output: at < 2 ? 'it' : 'uk',
    })),
  );
  for (const data of [names, names.map(({ input, output }) => ({ name: input, label: output }))]) {
    const model = await train(data);
    expect(['Zanetti', 'Shevchenko'].map((name) => model.predict(name).label)).toEqual(['it', 'uk']);
  }
});

it('takes vectors as inputs, maps as rows and sets as labels, and hashes what they hold', async () => {
  const vectors = [1, 2].map((at) => ({ input: new SparseVector(3, [at], [1]), output: `at ${at}` }));
  expect((await trainNoting(vectors)).model.predict([0, 0, 1]).label).toBe('at 2');

  const hashOf = async (data, options) => (await train(data, options)).provenance.data.sha256;
  const lists = [
    { input: 'red hat', output: ['red', 'hat'] },
    { input: 'red', output: ['red'] },
  ];
  expect(await hashOf(lists.map(({ input, output }) => ({ input, output: new Set(output) })))).toBe(
    await hashOf(lists),
  );
  const options = { target: 'sold', learner: 'cart' };
  expect(
    await hashOf(
      rows.map((row) => new Map(Object.entries(row))),
      options,
    ),
  ).toBe(await hashOf(rows, options));
});

it('looks past the start of a file that is sorted by its target', async () => {
  const ages = Array.from({ length: 6000 }, (_, at) => ({ size: at % 7, age: 18 + Math.floor(at / 260) }));
  expect((await trainNoting(open(delimited(ages)), { target: 'Age' })).model.task).toBe('regress');
});

it('takes a code that has become a fraction for the same code', async () => {
  const { model } = await trainNoting(
    changed(({ id }) => ({ zip: `${10_115 + (id % 3)}.0` })),
    { target: 'sold' },
  );
  const [whole, fraction, other] = [10_115, '10115.0', 10_116].map((zip) =>
    model.predict({ ...rows[0], zip }),
  );
  expect(whole).toEqual(fraction);
  expect(whole).not.toEqual(other);
});

it('warns of a column whose categories are all spelt otherwise than in training', async () => {
  const { model } = await trainNoting(rows, { target: 'sold' });
  const warningsOn = async (data) => {
    const messages = [];
    const onNote = ({ message }) => messages.push(message);
    const { mistakes } = await evaluate(model, data, { onNote, keepInputs: false });
    expect(mistakes.map(({ input }) => input).filter(Boolean)).toEqual([]);
    await predictStream(model, data, { onNote }).next();
    return messages;
  };
  const warning = expect.stringMatching(/"city" starts with values that the model does not know.*"Köln"/);
  expect(await warningsOn(changed(({ city }) => ({ city: city[0] })))).toEqual([warning, warning]);
  expect(await warningsOn(changed(({ id, city }) => ({ city: id % 2 ? 'Gent' : city })))).toEqual([]);
  expect(await warningsOn(changed(() => ({ city: null })))).toEqual([]);
});
