// The kernel against the same mathematics in plain float64.
import { describe, expect, it } from 'vitest';
import {
  AdaGrad,
  Adam,
  Dataset,
  LinearSGDTrainer,
  RMSProp,
  SGD,
  VectorFeaturizer,
} from '../../../src/index.js';
import { Random, range } from '../../../src/math/random.js';

const [FEATURES, OUTPUTS] = [7, 5];
const random = new Random(3);
const inputs = Array.from({ length: 40 }, () =>
  Array.from({ length: FEATURES }, () => 0.2 + random.uniform()),
);
const weights = inputs.map(() => 0.5 + random.uniform());
const sets = inputs.map(() => Array.from({ length: OUTPUTS }, () => Number(random.uniform() < 0.5)));

const updates = {
  sgd: (g, _state, t) => (0.05 / Math.sqrt(1 + 0.1 * t)) * g,
  adagrad(g, state) {
    state.squares += g * g;
    return (0.05 * g) / (Math.sqrt(state.squares) + 0.01);
  },
  rmsprop(g, state) {
    state.squares = 0.9 * state.squares + 0.1 * g * g;
    return (0.05 * g) / (Math.sqrt(state.squares) + 0.01);
  },
  adam(g, state, t) {
    state.mean = 0.9 * state.mean + 0.1 * g;
    state.squares = 0.999 * state.squares + 0.001 * g * g;
    const rate = (0.05 * Math.sqrt(1 - 0.999 ** (t + 1))) / (1 - 0.9 ** (t + 1));
    return (rate * state.mean) / (Math.sqrt(state.squares) + 0.01);
  },
};
const steady = { learningRate: 0.05, epsilon: 0.01 };
const optimisers = [
  new SGD({ learningRate: 0.05, decay: 0.1 }),
  new AdaGrad(steady),
  new RMSProp(steady),
  new Adam(steady),
];

const slopes = {
  softmax(scores, row) {
    const total = scores.reduce((sum, score) => sum + Math.exp(score), 0);
    return scores.map((score, k) => Math.exp(score) / total - Number(k === row % OUTPUTS));
  },
  hinge(scores, row) {
    const own = row % OUTPUTS;
    const rival = scores.reduce(
      (best, score, k) => (k !== own && (best < 0 || score > scores[best]) ? k : best),
      -1,
    );
    return scores.map((_, k) =>
      scores[own] - scores[rival] < 1 ? Number(k === rival) - Number(k === own) : 0,
    );
  },
  sigmoid: (scores, row) => scores.map((score, k) => 1 / (1 + Math.exp(-score)) - sets[row][k]),
};

/** Returns the weights feature by feature, and then the biases. */
function reference(slopesOf, update, batchSize, l2) {
  const cells = Array.from({ length: (FEATURES + 1) * OUTPUTS }, () => ({ weight: 0, mean: 0, squares: 0 }));
  const [order, shuffler] = [range(inputs.length), new Random(42)];
  for (let epoch = 0, step = 0; epoch < 3; epoch++) {
    shuffler.shuffle(order);
    for (let first = 0; first < order.length; first += batchSize, step++) {
      const batch = [...order.subarray(first, first + batchSize)];
      const gradient = cells.map(({ weight }, cell) => (cell < FEATURES * OUTPUTS ? l2 * weight : 0));
      for (const row of batch) {
        const x = [...inputs[row], 1];
        const scores = Array.from({ length: OUTPUTS }, (_, k) =>
          x.reduce((sum, value, f) => sum + value * cells[f * OUTPUTS + k].weight, 0),
        );
        for (const [k, slope] of slopesOf(scores, row).entries()) {
          for (const [f, value] of x.entries())
            gradient[f * OUTPUTS + k] += (weights[row] * slope * value) / batch.length;
        }
      }
      for (const [cell, state] of cells.entries()) state.weight -= update(gradient[cell], state, step);
    }
  }
  return cells.map(({ weight }) => expect.closeTo(weight, 4));
}

async function learn(task, options) {
  const outputOf = (row) =>
    task === 'classify' ? row % OUTPUTS : [...sets[row].keys()].filter((k) => sets[row][k]);
  const samples = inputs.map((input, row) => ({ input, output: outputOf(row), weight: weights[row] }));
  const { predictor } = await new LinearSGDTrainer({ epochs: 3, ...options }).train(
    await Dataset.from(samples, new VectorFeaturizer(), { task }),
  );
  return [...predictor.weights, ...predictor.biases];
}

describe.each([
  [1, 0],
  [1, 0.1],
  [7, 0.1],
])('batches of %i, l2 %d', (batchSize, l2) => {
  it.each(optimisers)('$type follows its formula on log loss', async (optimiser) => {
    const options = { optimiser, batchSize, l2 };
    expect(await learn('classify', options)).toEqual(
      reference(slopes.softmax, updates[optimiser.type], batchSize, l2),
    );
    expect(await learn('multi-label', options)).toEqual(
      reference(slopes.sigmoid, updates[optimiser.type], batchSize, l2),
    );
  });

  it('follows the formula of hinge loss', async () => {
    const options = { loss: 'hinge', optimiser: optimisers[1], batchSize, l2 };
    expect(await learn('classify', options)).toEqual(reference(slopes.hinge, updates.adagrad, batchSize, l2));
  });
});

it('weights a class as it would each of its examples', async () => {
  const samples = inputs.map((input, row) => ({ input, output: row % 2 ? 'a' : 'b' }));
  const fit = async (data, options) =>
    (await new LinearSGDTrainer(options).train(await Dataset.from(data, new VectorFeaturizer()))).predictor;
  const heavier = samples.map((sample) => ({ ...sample, weight: sample.output === 'a' ? 3 : 1 }));
  expect(await fit(samples, { classWeights: { a: 3 } })).toEqual(await fit(heavier));
  await expect(fit(samples, { classWeights: { c: 3 } })).rejects.toThrow('there is no label "c"');
});

it('reports divergence instead of NaN', async () => {
  const data = await Dataset.from(
    inputs.map((input) => ({ input, output: input[0] })),
    new VectorFeaturizer(),
    { task: 'regress' },
  );
  const optimiser = new SGD({ learningRate: 100, schedule: 'constant' });
  await expect(new LinearSGDTrainer({ optimiser }).train(data)).rejects.toThrow('Training diverged');
});
