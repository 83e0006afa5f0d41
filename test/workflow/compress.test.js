import { describe, expect, it } from 'vitest';
import { compress, evaluate, readModel, train, writeModel } from '../../src/index.js';
import { DirectorySource, reproduce, saveModel } from '../../src/node/index.js';
import { examplesOf } from '../conformance/scenarios.js';
import { stemma, stemmaJson } from '../support/command.js';
import { scratchFolder } from '../support/scratch.js';
import { hasSharedData, newsgroups } from '../support/shared-data.js';
import { topicTexts, writeClassFolders } from '../support/texts.js';

const scratch = scratchFolder();
const texts = topicTexts(300);
const model = await train(texts);

const numbersOf = ({ scores, values }) => Object.values(scores ?? values);

it.each([
  ['classify', 32, 1e-6],
  ['classify', 8, 0.03],
  ['multi-label', 8, 0.05],
  ['regress', 32, 1e-6],
  ['regress', 8, 0.02],
])('without pruning, a model to %s in %i bits predicts as before', async (task, bits, tolerance) => {
  const original = await train(examplesOf(task, 100), { task, learner: 'linear-sgd' });
  const small = readModel(writeModel(compress(original, { bits })));
  for (const { input } of examplesOf(task, 20, { seed: 2 })) {
    const after = numbersOf(small.predict(input));
    for (const [output, before] of numbersOf(original.predict(input)).entries())
      expect(Math.abs(after[output] - before)).toBeLessThan(tolerance * Math.max(1, Math.abs(before)));
  }
});

it.each([0.01, 0.1, 0.5])(
  'pruning by %f drops no more than that share of the squared weights',
  async (prune) => {
    const original = await train(
      texts.map(({ input, output }) => ({ input, output: [output] })),
      { task: 'multi-label' },
    );
    const small = compress(original, { prune, bits: 32 });
    const squares = ({ predictor }) => predictor.weights.reduce((sum, weight) => sum + weight ** 2, 0);
    expect(squares(small) / squares(original)).toBeGreaterThanOrEqual(1 - prune);
    expect(small.features.size).toBeLessThan(original.features.size);
  },
);

it('keeps the fitted transformations of the features that remain', async () => {
  const transformations = ['impute', 'binning', 'log', 'standardise', 'idf'];
  const data = examplesOf('classify', 200).map(({ input, output }) => ({
    input: input.toReversed(),
    output,
  }));
  const original = await train(data, {
    learner: 'linear-sgd',
    recipe: { featurizer: 'vector', transformations },
  });
  const small = compress(original, { prune: 0.2 });
  expect(small.features.size).toBe(3);
  const valuesOf = ({ space, features }, input) => {
    const { indices, values } = space.rows(input);
    return Object.fromEntries(Array.from(indices, (id, entry) => [features.name(id), values[entry]]));
  };
  for (const { input } of data.slice(0, 20))
    expect(valuesOf(original, input)).toMatchObject(valuesOf(small, input));
});

it('names its parent, and is reproduced from its provenance', async () => {
  const small = readModel(writeModel(compress(model, { prune: 0.1 })));
  expect(small.provenance).toMatchObject({
    compression: { prune: 0.1, bits: 8 },
    ancestors: [{ fingerprint: model.fingerprint }],
  });
  expect((await reproduce(small, { data: texts })).reproduced).toBe(true);
  expect((await reproduce(small, { from: model })).reproduced).toBe(true);
});

it('refuses other models and wrong options', async () => {
  const tree = await train(texts, { learner: 'cart' });
  expect(() => compress(tree)).toThrow('Only a linear model can be compressed, and this one is from "cart".');
  expect(() => compress(model, { bits: 4 })).toThrow('expected 8 or 32');
  expect(() => compress(model, { prun: 0.1 })).toThrow('"prune"');
});

it('reports the cost on the command line', async () => {
  await saveModel(model, scratch.path('large.stemma'));
  const test = writeClassFolders(scratch, 'test', topicTexts(30, 2));
  const args = [
    'compress',
    scratch.path('large.stemma'),
    '--out',
    scratch.path('small.stemma'),
    '--test',
    test,
  ];
  const [{ bytes, metrics, original }] = stemmaJson([...args, '--prune', '0.05']);
  expect(bytes).toBeLessThan(original.bytes);
  expect([metrics.accuracy, original.metrics.accuracy]).toEqual([1, 1]);
  expect(stemma(args).stdout).toMatch(/accuracy +1\.0+ +1\.0+/);
  expect(stemma([...args, '--prune', 'most']).status).toBe(2);
});

describe.skipIf(!hasSharedData)('on 20 Newsgroups', () => {
  it('takes at most 1.5 MB and loses at most 0.005 accuracy', async () => {
    const [training, test] = Object.values(newsgroups()).map((path) => new DirectorySource({ path }));
    const large = await train(training);
    const bytes = writeModel(compress(large));
    expect(bytes.length).toBeLessThanOrEqual(1.5e6);
    const accuracy = async (tested) => (await evaluate(tested, test, { keepInputs: false })).metrics.accuracy;
    expect((await accuracy(large)) - (await accuracy(readModel(bytes)))).toBeLessThanOrEqual(0.005);
  });
});
