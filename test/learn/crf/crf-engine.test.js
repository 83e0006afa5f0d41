// The kernel beside the same steps in float64, with the gradients of CRFParameters.
import { expect, it } from 'vitest';
import { Run } from '../../../src/compute/run.js';
import { AdaGrad, CRFParameters, SGD } from '../../../src/index.js';
import { CRFEngine } from '../../../src/learn/crf/crf-engine.js';
import { DenseMatrix, SparseVector } from '../../../src/math/index.js';
import { Random, range } from '../../../src/math/random.js';

const [FEATURES, RATE, EPSILON] = [14, 0.2, 0.1];

/** No feature occurs twice in a sentence, so that AdaGrad's steps by token add up to its step for the sentence. */
function randomSentences(labelCount) {
  const random = new Random(labelCount);
  return Array.from({ length: 12 }, (_, sentence) => {
    const ids = random.shuffle(range(FEATURES));
    const tokens = Array.from({ length: 1 + (sentence % 6) }, (_, token) => {
      const values = new Array(FEATURES).fill(0);
      for (const id of ids.subarray(2 * token, 2 * token + 2)) values[id] = 0.5 + random.uniform();
      return SparseVector.from(values);
    });
    return { tokens, labels: tokens.map(() => random.integer(labelCount)), weight: 0.5 + random.uniform() };
  });
}

function runningTotals(counts) {
  let total = 0;
  return Int32Array.from([0, ...counts], (count) => {
    total += count;
    return total;
  });
}

async function inKernel(sentences, labelCount, settings) {
  const entries = sentences.flatMap(({ tokens }) => tokens.map((token) => token.entries));
  const data = {
    featureCount: FEATURES,
    labelCount,
    rows: {
      offsets: runningTotals(entries.map(({ indices }) => indices.length)),
      indices: Int32Array.from(entries.flatMap(({ indices }) => [...indices])),
      values: Float64Array.from(entries.flatMap(({ values }) => [...values])),
    },
    labels: Int32Array.from(sentences.flatMap(({ labels }) => labels)),
    sequences: runningTotals(sentences.map(({ tokens }) => tokens.length)),
    weights: Float64Array.from(sentences, ({ weight }) => weight),
  };
  const engine = await CRFEngine.create(data, {
    margin: 0,
    dropout: 0,
    tolerance: 1e-9,
    prune: 0,
    seed: 1,
    ...settings,
  });
  for (const _pass of [1, 2]) await engine.pass(range(sentences.length), new Run());
  const { biases, transitions, offsets, labels, values } = engine.weights();
  const featureLabel = new Array(labelCount * FEATURES).fill(0);
  for (let id = 0; id < FEATURES; id++) {
    for (let at = offsets[id]; at < offsets[id + 1]; at++)
      featureLabel[labels[at] * FEATURES + id] = values[at];
  }
  return [...biases, ...featureLabel, ...transitions];
}

/** The weights after each step. */
function inFloat64(sentences, labelCount, { optimiser, margin = 0 }) {
  // One more feature for each label, of weight -margin, marks the right label of each token.
  const parameters = new CRFParameters({ featureCount: FEATURES + labelCount, labelCount });
  const squares = parameters.getEmptyCopy();
  return [...sentences, ...sentences].map(({ tokens, labels, weight }) => {
    const [biases, featureLabel, labelLabel] = parameters.get();
    featureLabel.forEachInPlace((value, label, id) =>
      id < FEATURES ? value : id === FEATURES + label ? -margin : 0,
    );
    const marked = tokens.map((token, at) =>
      SparseVector.from([...token.toArray(), ...range(labelCount).map((label) => label === labels[at])]),
    );
    for (const [part, tensor] of parameters.valueAndGradient(marked, labels).gradient.entries()) {
      for (const [at, slope] of (part === 0 ? tensor : DenseMatrix.from(tensor)).values.entries()) {
        squares[part].values[at] += (weight * slope) ** 2;
        const divisor = optimiser instanceof AdaGrad ? Math.sqrt(squares[part].values[at]) + EPSILON : 1;
        parameters.get()[part].values[at] += (RATE * weight * slope) / divisor;
      }
    }
    const learned = featureLabel.values.filter((_, at) => at % parameters.featureCount < FEATURES);
    return [...biases.values, ...learned, ...labelLabel.values];
  });
}

const largestGap = (a, b) => Math.max(...a.map((value, at) => Math.abs(value - b[at])));
const sgd = new SGD({ learningRate: RATE, schedule: 'constant' });
const adaGrad = new AdaGrad({ learningRate: RATE, epsilon: EPSILON });

it.each([2, 3, 4, 5, 9, 22, 37])('takes the same steps with %i labels', async (labelCount) => {
  const sentences = randomSentences(labelCount);
  for (const settings of [{ optimiser: sgd }, { optimiser: adaGrad }, { optimiser: sgd, margin: 2 }]) {
    const expected = inFloat64(sentences, labelCount, settings).at(-1);
    expect(largestGap(await inKernel(sentences, labelCount, settings), expected)).toBeLessThan(1e-5);
  }
});

it('averages the steps so that the first s have the mass s³', async () => {
  const sentences = randomSentences(5);
  const steps = inFloat64(sentences, 5, { optimiser: adaGrad });
  const share = (step) => ((step + 1) ** 3 - step ** 3) / steps.length ** 3;
  const mean = steps[0].map((_, at) =>
    steps.reduce((sum, weights, step) => sum + share(step) * weights[at], 0),
  );
  expect(
    largestGap(await inKernel(sentences, 5, { optimiser: adaGrad, averaging: true }), mean),
  ).toBeLessThan(1e-5);
});
