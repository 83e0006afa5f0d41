import { describe, expect, it } from 'vitest';
import { crossValidate, evaluate, featureVector, readModel, train, writeModel } from '../../src/index.js';
import { Random } from '../../src/math/random.js';

const random = new Random(3);
const many = (count, make) => Array.from({ length: count }, (_, position) => make(position));
const pick = (items) => items[random.integer(items.length)];
const shareFlagged = (model, inputs) =>
  inputs.filter((input) => model.predict(input).anomaly).length / inputs.length;

const logLine = () =>
  pick([
    `user u${random.integer(500)} logged in from the office network`,
    `request ${random.integer(1e4)} completed in ${random.integer(90)} ms`,
    `session s${random.integer(1e9)} closed by the client`,
    'cache refreshed with all entries',
  ]);
const strangeLine = () => `${logLine()} ${pick(['segfault core dumped', 'checksum mismatch detected'])}`;

describe('unseen words', () => {
  it('take the weight of the rarest word, and their share of the length', async () => {
    const model = await train(['red fox', 'red hen', 'red hen'], { task: 'anomaly' });
    const rarest = 1 + Math.log(4 / 2);
    const unseen = [rarest * (1 + Math.log(2)), rarest];
    const expected = 1 / Math.hypot(1, ...unseen);
    expect(featureVector(model, 'red owl owl elk').twoNorm()).toBeCloseTo(expected, 6);
    expect(model.predict('owl')).toMatchObject({ anomaly: true, noKnownFeatures: true });
  });

  it.each([
    ['texts', 0.99, (message) => message],
    [
      'a table with other columns',
      0.75,
      (message) => ({ message, host: pick(['a', 'b']), bytes: random.integer(1000) }),
    ],
  ])('make a usual line stranger than a new identifier does, in %s', async (_, least, wrap) => {
    const draw = (count, line) => many(count, () => wrap(line()));
    const model = readModel(writeModel(await train(draw(800, logLine), { task: 'anomaly' })));
    const [usual, strange] = [draw(500, logLine), draw(100, strangeLine)];
    expect(shareFlagged(model, usual)).toBeLessThan(0.12);
    const marked = [...usual, ...strange].map((input, row) => ({ input, output: row >= usual.length }));
    expect((await evaluate(model, marked)).metrics.auc).toBeGreaterThan(least);
  });

  it('count in evaluation and in cross-validation too', async () => {
    const data = [
      ...many(400, () => ({ input: logLine(), output: false })),
      ...many(20, () => ({ input: strangeLine(), output: true })),
    ];
    const model = await train(data.slice(0, 300), { task: 'anomaly' });
    expect((await evaluate(model, data.slice(300))).metrics.auc).toBeGreaterThan(0.95);
    expect((await crossValidate(data, { task: 'anomaly' })).metrics.auc).toBeGreaterThan(0.95);
  });
});

describe.each(['one-class-svm', 'isolation-forest'])('%s on a table', (learner) => {
  const reading = (hour) => ({
    time: new Date(Date.UTC(2024, 2, 1, hour)),
    machine: pick(['m1', 'm2', 'm3']),
    operator: `name ${Math.floor(random.uniform() ** -2)}`,
    faults: 0,
    ...Object.fromEntries(many(8, (sensor) => [`sensor${sensor}`, random.uniform()])),
  });
  const trained = train(many(1000, reading), { learner, types: { operator: 'category' } }).then((model) =>
    readModel(writeModel(model)),
  );

  it.each([
    ['a new category where there never is one', { machine: 'm9' }],
    ['a number far above the range', { sensor3: 40 }],
    ['a number far below it', { sensor3: -40 }],
    ['a change in a constant', { faults: 30 }],
  ])('flags %s', async (_, change) => {
    const rows = many(100, (hour) => ({ ...reading(hour), ...change }));
    expect(shareFlagged(await trained, rows)).toBe(1);
  });

  it('finds a new category in cross-validation too', async () => {
    const rows = many(300, (hour) => ({
      ...reading(hour),
      machine: hour % 30 ? 'm1' : `x${hour}`,
      odd: hour % 30 === 0,
    }));
    const options = { learner, target: 'odd', ignore: ['operator'], threads: 1 };
    expect((await crossValidate(rows, options)).metrics.recall).toBe(1);
  });

  it('does not flag rows for being later, or for a new category where those are common', async () => {
    const later = many(500, (hour) => reading(20_000 + hour));
    expect(shareFlagged(await trained, later)).toBeLessThan(0.1);
    const strangers = later.map((row) => ({ ...row, operator: 'someone new' }));
    expect(shareFlagged(await trained, strangers)).toBeLessThan(0.3);
  });
});
