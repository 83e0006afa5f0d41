import { describe, expect, it } from 'vitest';
import { FeatureList } from '../../src/core/features/feature-sink.js';
import { NameBuffer } from '../../src/core/features/name-buffer.js';
import { NameTable } from '../../src/core/features/name-table.js';
import { evaluate, readModel, train, writeModel } from '../../src/index.js';
import { topicTexts } from '../support/texts.js';

const sum = (numbers) => numbers.reduce((a, b) => a + b);

it('treats constructor and __proto__ as ordinary words and labels', async () => {
  const samples = ['__proto__', 'constructor', 'toString'].flatMap((word) =>
    Array(4).fill({ input: `${word} x`, output: word }),
  );
  const recipe = { featurizer: { type: 'token-pipeline', tokenizer: 'whitespace-tokenizer' } };
  const model = readModel(writeModel(await train(samples, { recipe })));
  const { label, scores } = JSON.parse(JSON.stringify(model.predict('__proto__')));
  expect(label).toBe('__proto__');
  expect(Object.keys(scores)).toEqual(['__proto__', 'constructor', 'toString']);
  expect((await evaluate(model, samples)).confusion.count('constructor', 'constructor')).toBe(4);
});

it('orders labels that are numbers by value', async () => {
  const model = await train(['10', 'b', '2', '1', 'B2'].map((output) => ({ input: `w${output}`, output })));
  expect(model.outputNames).toEqual(['1', '2', '10', 'B2', 'b']);
});

describe.each(['linear-svm', 'linear-sgd', 'naive-bayes'])('%s', (learner) => {
  it('flags empty and unknown texts, and goes on', async () => {
    const model = await train(topicTexts(60), { learner });
    const predictions = await model.predictAll(['', 'unheard of', 'rocket']);
    expect(predictions.map(({ noKnownFeatures }) => noKnownFeatures)).toEqual([true, true, undefined]);
    expect(sum(Object.values(predictions[0].scores))).toBeCloseTo(1, 12);
  });

  it('learns from and predicts on a text of 200,000 words', async () => {
    const input = 'rocket orbit '.repeat(100_000);
    const model = await train([...topicTexts(60), { input, output: 'space' }], {
      learner,
      recipe: { featurizer: 'token-pipeline' },
    });
    const { label, scores } = model.predict(input);
    expect(label).toBe('space');
    expect(sum(Object.values(scores))).toBeCloseTo(1, 12);
  });
});

it('puts a hash of -2^31 in range', () => {
  const sink = new FeatureList();
  sink.name.seal = () => -(2 ** 31);
  sink.emitHashed(1000, 0, false);
  expect(sink.take()).toEqual([{ name: `hash=${2 ** 31 % 1000}`, value: 1 }]);
});

it.each([true, false])('gives no NaN for hashing followed by IDF (smooth: %s)', async (smooth) => {
  const recipe = {
    featurizer: { type: 'token-pipeline', hashDimension: 3 },
    transformations: [{ type: 'idf', smooth }, 'l2-norm'],
  };
  const model = await train(topicTexts(30), { recipe });
  expect(sum(Object.values(model.predict('rocket a b c d').scores))).toBeCloseTo(1, 12);
});

it('numbers more than 2^24 features', () => {
  const [table, name] = [new NameTable(), new NameBuffer()];
  const spell = (number) => {
    name.length = 0;
    for (let shift = 0; shift < 28; shift += 7) name.appendByte((number >> shift) & 0x7f);
    return name;
  };
  const count = 2 ** 24 + 10;
  for (let number = 0; number < count; number++) table.intern(spell(number));
  expect([table.size, table.find(spell(count - 1)), table.find(spell(count))]).toEqual([
    count,
    count - 1,
    -1,
  ]);
});
