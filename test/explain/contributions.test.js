import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  CasingPreprocessor,
  explain,
  highlights,
  TokenPipeline,
  topFeatures,
  train,
} from '../../src/index.js';
import { KEYWORDS, plantedTexts, pricedRows } from './examples.js';

const exactly = (model, input) => explain(model, input, { method: 'exact', features: 1000 });
const total = ({ features, intercept }) => features.reduce((sum, { weight }) => sum + weight, intercept);
const trainWith = (options) => {
  const featurizer = new TokenPipeline({ preprocessors: [new CasingPreprocessor()], ...options });
  return train(plantedTexts(), { recipe: { featurizer } });
};

test.each(['linear-svm', 'linear-sgd', 'naive-bayes'])(
  'the contributions of %s give back its probabilities',
  async (learner) => {
    const model = await train(plantedTexts(), { learner, ngram: 2 });
    const text = 'The mango of the heron, and the mango';
    const { outputs, features } = await exactly(model, text);
    const sum = outputs.reduce((odds, output) => odds + Math.exp(total(output)), 0);
    for (const output of outputs) {
      expect(Math.exp(total(output)) / sum).toBeCloseTo(model.predict(text).scores[output.label], 9);
    }
    expect(features[0]).toMatchObject({ name: 'mango', occurrences: [{ start: 4, end: 9 }, { start: 32 }] });
    expect(features[0].weight).toBeGreaterThan(0);
  },
);

test('those of a regression add up to its value, and are named by cell', async () => {
  const model = await train(pricedRows(), {
    target: 'price',
    task: 'regress',
    learner: 'lasso',
    types: { note: 'text' },
  });
  const row = { size: 19, plan: 'pro', noise: null, note: 'so Urgent' };
  const explanation = await exactly(model, row);
  expect(total(explanation)).toBeCloseTo(model.predict(row).value, 9);
  expect(explanation.features).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ name: 'size = 19', column: 'size' }),
      expect.objectContaining({ name: 'urgent', column: 'note', start: 3, end: 9 }),
    ]),
  );
  expect(topFeatures(model)[0].features.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['size', 'urgent', expect.stringMatching(/^plan = (pro|free)$/)]),
  );
});

test('a bigram is spelt with a space, and covers any stop word between its words', async () => {
  const { features } = await exactly(await trainWith({ ngram: 2, stopWords: ['of'] }), 'IT of, Is');
  expect(features.find(({ name }) => name === 'it is')).toMatchObject({ start: 0, end: 9 });
});

test('a hashed feature is named by the words that fell into it', async () => {
  const model = await trainWith({ hashDimension: 4 });
  const words = ['mango', 'unseen', 'heron', 'the', 'of', 'nickel'];
  const bucketOf = (word) => model.space.featurizer.features(word)[0].name;
  const buckets = new Set(
    words.map((word) => words.filter((other) => bucketOf(other) === bucketOf(word)).join(' | ')),
  );
  const text = words.join(' ');
  const { features } = await exactly(model, text);
  expect(new Set(features.map(({ name }) => name))).toEqual(buckets);
  for (const feature of features) {
    expect(
      (feature.occurrences ?? [feature]).map(({ start, end }) => text.slice(start, end)).join(' | '),
    ).toBe(feature.name);
  }
});

test('a linear model of vectors is explained exactly unless LIME is asked for', async () => {
  const model = await train(
    pricedRows().map(({ size, noise }) => ({ input: [noise, size], output: size > 10 })),
    { learner: 'linear-svm' },
  );
  expect(await explain(model, [0.5, 20])).toMatchObject({
    method: 'exact',
    features: [{ name: '1' }, { name: '0' }],
  });
  expect(await explain(model, [0.5, 20], { method: 'lime' })).toMatchObject({ method: 'lime' });
});

test.each(['linear-svm', 'naive-bayes'])(
  "each label's top features under %s are its keywords",
  async (learner) => {
    const model = await train(plantedTexts(), { learner });
    const found = topFeatures(model, 2).map(({ label, features }) => [
      label,
      features.map(({ name }) => name).sort(),
    ]);
    expect(Object.fromEntries(found)).toEqual(KEYWORDS);
    expect(topFeatures(model, 3)[0].features).toEqual(topFeatures(model, 1000)[0].features.slice(0, 3));
    expect(() => topFeatures(model, 0)).toThrow(/whole number/);
  },
);

test('highlights join up to the text, and give each character the weights that cover it', () => {
  const text = 'abcdefghijkl';
  const offset = fc.nat(text.length);
  const feature = fc.record({ start: offset, end: offset, weight: fc.integer({ min: -3, max: 3 }) });
  fc.assert(
    fc.property(fc.array(feature), (features) => {
      const stretches = highlights({ text }, [...features, { column: 'other', start: 0, end: 5, weight: 9 }]);
      const covering = (at) => features.filter(({ start, end }) => start <= at && at < end);
      expect(stretches.map((stretch) => stretch.text).join('')).toBe(text);
      expect(stretches.flatMap((stretch) => Array.from(stretch.text, () => stretch.weight))).toEqual(
        Array.from(text, (_, at) => covering(at).reduce((sum, { weight }) => sum + weight, 0)),
      );
    }),
  );
});
