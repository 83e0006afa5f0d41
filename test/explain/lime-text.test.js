import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import {
  CasingPreprocessor,
  explain,
  LassoTrainer,
  LIMEText,
  NewsPreprocessor,
  TokenPipeline,
  train,
  UnicodePreprocessor,
  UniversalTokenizer,
  WhitespaceTokenizer,
} from '../../src/index.js';
import { Random } from '../../src/math/random.js';
import { filler, KEYWORDS, plantedTexts } from './examples.js';

const has = (text, word) => Number(text.split(/\s+/).includes(word));
const twoLabels = (yes) => ({ yes, no: 1 - yes });
const additive = (text) =>
  twoLabels(0.4 + 0.35 * has(text, 'good') + 0.2 * has(text, 'fine') - 0.1 * has(text, 'bad'));
const weightsOf = ({ features }) => Object.fromEntries(features.map(({ name, weight }) => [name, weight]));
const padding = filler(new Random(3), 60).join(' ');

describe('on a trained model', () => {
  let model;
  beforeAll(async () => {
    model = await train(plantedTexts());
  });

  test.each(Object.entries(KEYWORDS))(
    'finds the keyword planted for %s, with its offsets',
    async (label, [keyword]) => {
      const text = `😀 ${padding} ${keyword.toUpperCase()}, ${padding}`;
      const explanation = await explain(model, text);
      const [{ name, start, end, weight }] = explanation.features;
      expect(explanation).toMatchObject({
        label,
        probability: model.predict(text).probability,
        method: 'lime',
      });
      expect([name, text.slice(start, end)]).toEqual([keyword.toUpperCase(), keyword.toUpperCase()]);
      expect(weight).toBeGreaterThan(3 * Math.abs(explanation.features[1].weight));
    },
  );

  test('explains every label, likeliest first, or those asked for', async () => {
    const text = 'the mango and the papaya of a heron';
    const { outputs } = await explain(model, text);
    expect(outputs.map(({ label }) => label)).toEqual(['fruit', 'bird', 'metal']);
    expect(weightsOf(outputs[1]).heron).toBeGreaterThan(0);
    expect(weightsOf(outputs[1]).mango).toBeLessThan(0);
    expect((await explain(model, text, { labels: ['bird'] })).outputs).toEqual([outputs[1]]);
    await expect(explain(model, text, { labels: ['brid'] })).rejects.toThrow(/Did you mean "bird"/);
  });

  test('gives the same answer on every call, and another for another seed', async () => {
    const [lime, text] = [new LIMEText({ samples: 300 }), `${padding} mango`];
    const first = await lime.explain(model, text);
    await lime.explain(model, 'something else in between');
    expect(await lime.explain(model, text)).toEqual(first);
    expect(await lime.with({ seed: 1 }).explain(model, text)).not.toEqual(first);
  });

  test.each(['', ' ?! ', 'mango'])('explains %j trivially', async (text) => {
    const { probability } = model.predict(text);
    expect(await explain(model, text)).toMatchObject({
      probability,
      intercept: probability,
      fit: 1,
      features: [],
    });
  });

  test('handles a text of 200,000 words, and refuses at once what would not fit', async () => {
    const text = filler(new Random(4), 200_000).join(' ');
    const { features } = await explain(model, `${text} mango`, { groupWords: true, samples: 40 });
    expect(features[0]).toMatchObject({ name: 'mango', start: text.length + 1 });
    await expect(explain(model, text.slice(0, 10_000), { samples: 1e6 })).rejects.toMatchObject({
      code: 'LIMIT',
    });
  });

  test('reports progress and can be cancelled', async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort(new Error('enough')) };
    await expect(explain(model, padding, options)).rejects.toThrow('enough');
  });

  test('refuses what is not text, and a misspelt option', async () => {
    await expect(explain(model, { text: 'mango' })).rejects.toThrow(/takes text/);
    await expect(explain(model, 'mango', { sample: 50 })).rejects.toThrow(/Did you mean "samples"/);
  });
});

describe('the rows made from word ids equal those made from blanked texts', () => {
  const words = [
    'the',
    'Mango',
    'mango',
    'heron',
    'of',
    'Ⅻ',
    '™',
    '½',
    'e\u0301',
    '北京',
    'a-b',
    '\n\n',
    'Subject:',
    '😀',
  ];
  const texts = fc.array(fc.tuple(fc.constantFrom(...words), fc.constantFrom(' ', ' ', ' ', ', ', '')), {
    maxLength: 14,
  });
  const preprocessors = [new UnicodePreprocessor(), new CasingPreprocessor()];

  test.each([
    { preprocessors },
    { preprocessors, ngram: 2 },
    { preprocessors, ngram: 2, stopWords: ['of'], termCounting: false },
    { ngram: 2, hashDimension: 16, tokenizer: new WhitespaceTokenizer() },
    { ngram: 2, tokenizer: new UniversalTokenizer({ punctuation: true, maxTokenLength: 4 }) },
    { ngram: 3 },
    { preprocessors: [new NewsPreprocessor()] },
  ])('pipeline %#', async (options) => {
    const featurizer = new TokenPipeline(options);
    const data = [...plantedTexts(60), { input: `${words.join(' ')} ${words.join('')}`, output: 'bird' }];
    const model = await train(data, { recipe: { featurizer }, learner: 'naive-bayes' });
    const lime = new LIMEText({ samples: 40 });
    const byText = lime.with({ tokenizer: featurizer.options.tokenizer });
    const agree = async (pieces) => {
      const text = pieces.flat().join('');
      expect(await lime.explain(model, text)).toEqual(
        await byText.explain((each) => model.predict(each), text),
      );
    };
    await fc.assert(fc.asyncProperty(texts, agree));
    const long = data
      .slice(0, 20)
      .map(({ input }) => input)
      .join(' ');
    expect(await lime.with({ samples: 300 }).explain(model, long)).toEqual(
      await byText.with({ samples: 300 }).explain(model, long),
    );
  });
});

describe('on a function', () => {
  const text = `good ${padding} bad and fine`;

  test('recovers the weights of an additive one exactly', async () => {
    const explanation = await new LIMEText().explain(additive, text);
    expect(explanation.features.map(({ name }) => name)).toEqual(['good', 'fine', 'bad']);
    expect(weightsOf(explanation)).toEqual({
      good: expect.closeTo(0.35, 9),
      fine: expect.closeTo(0.2, 9),
      bad: expect.closeTo(-0.1, 9),
    });
    expect(explanation).toMatchObject({
      label: 'yes',
      fit: expect.closeTo(1, 9),
      intercept: expect.closeTo(0.4, 9),
    });
  });

  test('weights samples by closeness, as least squares by hand does', async () => {
    // With one feature the weight is a difference of weighted means. Samples lacking 0, 1 and 2 of 3 words:
    const [w0, w1, w2] = [0, 1, 2].map((lost) => Math.exp(-((lost / 3 / 0.5) ** 2)));
    const scoreOf = (each) => ({ yes: has(each, 'a') * (0.5 + 0.5 * has(each, 'b') * has(each, 'c')) });
    const [withA, withoutA] = [w0 + 2 * w1 + w2, w1 + 2 * w2];
    const weight = (w0 + 0.5 * (2 * w1 + w2)) / withA;
    const squares = w0 + 0.25 * (2 * w1 + w2);
    const fit = 1 - (squares - withA * weight ** 2) / (squares - (withA * weight) ** 2 / (withA + withoutA));
    expect(await explain(scoreOf, 'a b c', { features: 1, kernelWidth: 0.5 })).toMatchObject({
      features: [{ name: 'a', weight: expect.closeTo(weight, 9) }],
      fit: expect.closeTo(fit, 9),
    });
  });

  describe('the close-up', () => {
    const words = Array.from({ length: 60 }, (_, at) => `w${at}`);
    const keptShare = (each) => words.filter((word) => has(each, word)).length / words.length;
    // "near" is worth 0.4 beside all the other words and 0.1 beside half of them, and "steady" always 0.2.
    const contextual = (each) =>
      twoLabels(0.3 + 0.2 * has(each, 'steady') + has(each, 'near') * (keptShare(each) > 0.9 ? 0.4 : 0.1));
    const long = `near ${words.join(' ')} steady`;

    test('ranks words by their effect on the text as it is, for both labels', async () => {
      const { outputs } = await explain(contextual, long, { features: 2, samples: 1000 });
      expect(outputs[0].features).toMatchObject([
        { name: 'near', weight: expect.closeTo(0.9 * 0.4 + 0.1 * 0.1, 3) },
        { name: 'steady', weight: expect.closeTo(0.2, 3) },
      ]);
      expect(weightsOf(outputs[1]).near).toBeCloseTo(-0.37, 3);
    });

    test('keeps a word that matters only once others are gone', async () => {
      const backUp = (each) => twoLabels(keptShare(each) > 0.9 || has(each, 'near') ? 0.9 : 0.1);
      const { features } = await explain(backUp, long, { features: 2, samples: 1000 });
      expect(features[0]).toMatchObject({ name: 'near', weight: expect.closeTo(0.08, 2) });
    });

    test('stays within the number of samples', async () => {
      let asked = 0;
      await explain((each) => twoLabels(1 / ++asked + keptShare(each) / 2), long);
      expect(asked).toBeGreaterThan(4990);
      expect(asked).toBeLessThanOrEqual(5000);
    });
  });

  test.each([
    ['an asynchronous one', async (each) => additive(each)],
    ['one that gives a prediction', (each) => ({ label: 'yes', scores: additive(each) })],
    ['one that takes batches', { predictAll: async (texts) => texts.map(additive) }],
  ])('takes %s', async (_, classifier) => {
    expect(await explain(classifier, text, { samples: 200 })).toEqual(
      await explain(additive, text, { samples: 200 }),
    );
  });

  test('takes one that fills the same object for every answer', async () => {
    const answer = {};
    expect(await explain((each) => Object.assign(answer, additive(each)), text, { samples: 200 })).toEqual(
      await explain(additive, text, { samples: 200 }),
    );
  });

  test('takes one that gives only a label, even __proto__', async () => {
    const explanation = await explain((each) => (has(each, 'good') ? '__proto__' : 'other'), text);
    expect(explanation).toMatchObject({
      label: '__proto__',
      features: [{ name: 'good', weight: expect.closeTo(1, 9) }],
    });
  });

  test.each([
    () => undefined,
    () => ({}),
    () => ({ yes: Number.NaN }),
    { predictAll: () => [] },
    'model.stemma',
  ])('refuses the unusable classifier %#', async (classifier) => {
    await expect(explain(classifier, text)).rejects.toMatchObject({ code: 'BAD_ARGUMENT' });
  });

  test('finds nothing where nothing matters', async () => {
    expect(await explain(() => twoLabels(0.7), text, { samples: 200 })).toMatchObject({
      fit: 1,
      features: [],
    });
  });

  test.each([2, 3, 5, 6, 40])(
    'never samples the empty text of %i words, nor more than it may',
    async (count) => {
      const seen = [];
      await explain((each) => twoLabels(1 / seen.push(each)), filler(new Random(5), count).join(' '), {
        samples: 50,
      });
      expect(seen).toHaveLength(Math.min(2 ** count - 1, 50));
      expect(seen.filter((each) => each.trim() === '')).toEqual([]);
    },
  );

  test('keeps the occurrences of a word apart, or groups them on request', async () => {
    const count = (each) => twoLabels(0.5 + 0.1 * (each.match(/constructor/gi)?.length ?? 0));
    const repeated = 'Constructor meets constructor here';
    const places = [
      { start: 0, end: 11 },
      { start: 18, end: 29 },
    ];
    const apart = (await explain(count, repeated)).features.toSorted((a, b) => a.start - b.start);
    expect(apart).toMatchObject(places.map((place) => ({ ...place, weight: expect.closeTo(0.1, 9) })));
    expect((await explain(count, repeated, { groupWords: true })).features).toEqual([
      { name: 'Constructor', weight: expect.closeTo(0.2, 9), ...places[0], occurrences: places },
    ]);
  });

  test.each([false, true])(
    'names the pair of Han characters that matters (grouped: %s)',
    async (groupWords) => {
      const han = '我们明年想去北京看看南京的朋友';
      const explanation = await explain((each) => twoLabels(each.includes('北京') ? 0.9 : 0.2), han, {
        groupWords,
      });
      expect(explanation.features).toEqual([
        { name: '北京', weight: expect.closeTo(0.7, 9), start: 6, end: 8 },
      ]);
    },
  );

  test('fits with another trainer on request', async () => {
    const explanationTrainer = new LassoTrainer({ maxFeatures: 2, penalty: 0 });
    const explanation = await explain(additive, text, { explanationTrainer, samples: 1000 });
    expect(weightsOf(explanation)).toEqual({ good: expect.closeTo(0.35, 1), fine: expect.closeTo(0.2, 1) });
    expect(explanation.fit).toBeCloseTo(1 - 0.1 ** 2 / (0.35 ** 2 + 0.2 ** 2 + 0.1 ** 2), 1);
    expect(weightsOf(explanation.outputs[1]).good).toBeCloseTo(-0.35, 1);
  });
});
