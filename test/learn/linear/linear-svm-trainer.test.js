import { expect, it } from 'vitest';
import {
  Dataset,
  evaluate,
  L2NormTransformation,
  LinearSVMTrainer,
  NaiveBayesTrainer,
  TokenPipeline,
  train,
} from '../../../src/index.js';
import { Random } from '../../../src/math/random.js';
import { topicTexts } from '../../support/texts.js';

/** Minimises ½‖w‖² + C Σ max(0, 1 - y w·x)² by plain gradient descent. The last weight is the bias. */
function primalOptimum(rows, signs, cost) {
  let w = rows[0].map(() => 0);
  for (let step = 0; step < 3000; step++) {
    const gradient = [...w];
    for (const [row, x] of rows.entries()) {
      const shortfall = 1 - signs[row] * x.reduce((sum, value, f) => sum + value * w[f], 0);
      if (shortfall > 0)
        for (const [f, value] of x.entries()) gradient[f] -= 2 * cost * shortfall * signs[row] * value;
    }
    w = w.map((weight, f) => weight - gradient[f] / (1 + 4 * cost * rows.length));
  }
  return w;
}

it.each([2, 3, 26])(
  'finds the optimum of each of %i one-against-rest problems, up to one factor',
  async (classes) => {
    const samples = topicTexts(52).map(({ input }, row) => ({
      input: `${input} own${row}`,
      output: row % classes,
    }));
    const data = await Dataset.from(samples, new TokenPipeline(), {
      transformations: [new L2NormTransformation()],
    });
    const { predictor } = await new LinearSVMTrainer({ cost: 0.5, tolerance: 1e-5 }).train(data);
    const rows = samples.map((_, row) => [...data.vector(row).toArray(), 1]);
    const factors = [0, classes - 1].map((label) => {
      const expected = primalOptimum(
        rows,
        samples.map(({ output }) => (output === label ? 1 : -1)),
        0.5,
      );
      const found = [
        ...predictor.weights.filter((_, cell) => cell % classes === label),
        predictor.biases[label],
      ];
      const factor = Math.hypot(...found) / Math.hypot(...expected);
      expect(found.map((weight) => weight / factor)).toEqual(
        expected.map((weight) => expect.closeTo(weight, 3)),
      );
      return factor;
    });
    expect(factors[0] / factors[1]).toBeCloseTo(1, 3);
  },
);

it('finds about the temperature that a search on new data would choose', async () => {
  const random = new Random(5);
  const noisy = (samples) =>
    samples.map((sample) =>
      random.uniform() < 0.3 ? { ...sample, output: samples[random.integer(3)].output } : sample,
    );
  const model = await train(noisy(topicTexts(3000)));
  const test = noisy(topicTexts(3000, 2)).map(({ input, output }) => ({ ...model.predict(input), output }));
  const logLoss = (power) =>
    test.reduce((sum, { scores, output }) => {
      const total = Object.values(scores).reduce((all, probability) => all + probability ** power, 0);
      return sum - Math.log(scores[output] ** power / total) / test.length;
    }, 0);
  const others = [0.25, 0.5, 0.7, 0.85, 1.15, 1.4, 2, 4].map(logLoss);
  expect(logLoss(1)).toBeLessThan(Math.min(...others));
});

it('classifies Chinese, which has no spaces', async () => {
  const random = new Random(1);
  const filler = () => String.fromCodePoint(...Array.from({ length: 8 }, () => 0x4e00 + random.integer(300)));
  // The two phrases have the same characters, so only their pairs tell them apart.
  const texts = (count) =>
    Array.from({ length: count }, (_, row) => ({
      input: filler() + ['上海', '海上'][row % 2] + filler(),
      output: row % 2,
    }));
  expect((await evaluate(await train(texts(200)), texts(200))).metrics.accuracy).toBeGreaterThan(0.95);
});

it('naive Bayes equals a hand calculation', async () => {
  const samples = [
    { input: 'a a b', output: 'x' },
    { input: 'a', output: 'x' },
    { input: 'b c', output: 'y' },
  ];
  const model = await new NaiveBayesTrainer().train(await Dataset.from(samples, new TokenPipeline()));
  const [x, y] = [(2 / 3) * (4 / 7) * (1 / 7), (1 / 3) * (1 / 5) * (2 / 5)];
  expect(model.predict('a c').scores.x).toBeCloseTo(x / (x + y), 6);
});
