import { describe, expect, it } from 'vitest';
import { evaluate, train } from '../../../src/index.js';
import { sentences } from './sentences.js';

const [data, heldOut] = [sentences(120, { noise: 0.05 }), sentences(40, { seed: 2 })];
const fit = (options, more) => train(data, { learner: { type: 'crf', epochs: 8, ...options }, ...more });
const f1 = async (model) => (await evaluate(model, heldOut)).metrics.spanF1;
const weightsOf = (model) => model.predictor.weights.values;

it.each(['sgd', 'adagrad', 'rmsprop', 'adam'])('learns with the optimiser %s', async (type) => {
  expect(await f1(await fit({ optimiser: { type, learningRate: 0.02 } }))).toBeGreaterThan(0.95);
});

it('keeps fewer weights with l1, and smaller ones with l2', async () => {
  const [plain, l1, l2] = await Promise.all([{}, { l1: 2 }, { l2: 5 }].map((options) => fit(options)));
  const squares = (model) => weightsOf(model).reduce((sum, weight) => sum + weight ** 2, 0);
  expect(weightsOf(l1).length).toBeLessThan(0.6 * weightsOf(plain).length);
  expect(squares(l2)).toBeLessThan(0.7 * squares(plain));
  expect(Math.min(await f1(l1), await f1(l2))).toBeGreaterThan(0.95);
});

it('prunes exactly the small weights, and forgets the features that are left with none', async () => {
  const [whole, pruned] = await Promise.all([0, 0.25].map((prune) => fit({ prune })));
  expect(weightsOf(pruned)).toEqual(weightsOf(whole).filter((weight) => Math.abs(weight) > 0.25));
  expect(pruned.features.size).toBeLessThan(whole.features.size);
  expect(await f1(pruned)).toBeGreaterThan(0.95);
});

it('stops early, and keeps the pass with the best F1 on the validation data', async () => {
  const [notes, passes] = [[], []];
  const model = await fit(
    { epochs: 500, patience: 2 },
    {
      validation: heldOut,
      onNote: ({ message }) => notes.push(message),
      onProgress: ({ stage, done }) => stage === 'training' && passes.push(done),
    },
  );
  const [, epoch, score] = /Kept pass (\d+), with a span F1 of ([\d.]+) /.exec(notes.join('\n'));
  expect(passes.at(-1)).toBeLessThan(20);
  expect(await f1(model)).toBeCloseTo(Number(score), 4);
  expect(weightsOf(model)).toEqual(weightsOf(await fit({ epochs: Number(epoch) })));
});

it('learns from one sentence of 10,000 tokens', async () => {
  const many = sentences(1500);
  const long = { tokens: many.flatMap(({ tokens }) => tokens), tags: many.flatMap(({ tags }) => tags) };
  expect(long.tokens.length).toBeGreaterThan(10_000);
  expect(await f1(await train([long], { learner: { type: 'crf', epochs: 10 } }))).toBeGreaterThan(0.9);
});

it('takes words and tags that are names on Object.prototype', async () => {
  const names = ['constructor', '__proto__', 'toString'];
  const model = await train([{ tokens: names, tags: [...names] }]);
  expect(model.predict(names).tags).toEqual(names);
});

describe('refuses', () => {
  const empty = { tokens: [], tags: [] };
  const many = Array.from({ length: 2049 }, (_, tag) => `t${tag}`);
  it.each([
    [
      'too few tags',
      [data[0], { tokens: new Array(40).fill('a'), tags: new Array(38).fill('O') }],
      /2.*40 tokens and 38 tags/,
    ],
    ['only empty sequences', [empty, empty], /empty.*sequence 1/],
    ['one tag', [{ tokens: ['a', 'b'], tags: ['O', 'O'] }], /at least two tags/],
    ['too many different tags', [{ tokens: many, tags: [...many] }], /2049 different tags/],
  ])('%s', (_name, examples, message) => expect(train(examples, { task: 'tag' })).rejects.toThrow(message));
});
