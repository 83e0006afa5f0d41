import { expect, it } from 'vitest';
import { Dataset } from '../../../src/core/data/dataset.js';
import { featureVector } from '../../../src/core/data/vectors.js';
import { Featurizer } from '../../../src/core/features/featurizer.js';
import { LinearSGDTrainer } from '../../../src/learn/linear/index.js';
import { linearParametersOf } from '../../../src/learn/linear/linear-parameters.js';
import { createSparseVector, normalizers, transpose } from '../../../src/math/index.js';
import { TokenPipeline } from '../../../src/text/index.js';
import { L2NormTransformation } from '../../../src/transform/index.js';

const samples = [
  { input: 'red red blue', output: 'warm' },
  { input: 'green blue', output: 'cold' },
  { input: 'blue', output: 'cold' },
];
const counts = () => Dataset.from(samples, new TokenPipeline({ ngram: 1, termCounting: true }));
const elements = (vectors) => vectors.map((vector) => [...vector.toArray()]);

it('gives each example, and each feature, as a vector', async () => {
  const data = await counts();
  expect(elements([0, 1, 2].map((position) => data.vector(position)))).toEqual([
    [2, 1, 0],
    [0, 1, 1],
    [0, 1, 0],
  ]);
  expect(elements(transpose(data))).toEqual([
    [2, 0, 0],
    [1, 1, 1],
    [0, 1, 0],
  ]);
  expect(createSparseVector(data.example(1), data.features).equals(data.vector(1))).toBe(true);
  data.vector(0).scaleInPlace(5);
  expect(data.vector(0).get(0)).toBe(2);
  expect(() => data.vector(3)).toThrow('There is no example 3');
  expect(() => data.tokenVectors(0)).toThrow('Use vector');
});

it('gives a vector per token of a sequence', async () => {
  class Words extends Featurizer {
    static definition = { type: 'words', help: 'Each word itself.' };
    get task() {
      return 'tag';
    }
    featurize(words, sink) {
      for (const word of words) {
        sink.add(word);
        sink.endRow();
      }
    }
  }
  const data = await Dataset.from(
    [
      { input: ['a'], output: ['X'] },
      { input: ['b', 'a'], output: ['Y', 'X'] },
    ],
    new Words(),
  );
  expect(elements(data.tokenVectors(1))).toEqual([
    [0, 1],
    [1, 0],
  ]);
  expect(() => data.vector(0)).toThrow('Use tokenVectors');
  expect(() => featureVector(data, ['a'])).toThrow('makes one row');
});

it("reproduces a linear model's prediction from its weights and an input's vector", async () => {
  const model = await new LinearSGDTrainer().train((await counts()).transform([new L2NormTransformation()]));
  const text = 'red green green unseen';
  expect([...featureVector(model, text, { transformed: false }).toArray()]).toEqual([1, 0, 2]);
  expect(featureVector(model, text).twoNorm()).toBeCloseTo(1, 12);
  const { weights, biases } = linearParametersOf(model);
  const scores = weights.leftMultiply(featureVector(model, text)).add(biases).normalize(normalizers.softmax);
  expect(scores.get(1)).toBeCloseTo(model.predict(text).scores.warm, 12);
});
