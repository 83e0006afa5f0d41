import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CRFParameters } from '../../../src/index.js';
import { DenseMatrix, DenseVector, SparseVector } from '../../../src/math/index.js';
import { Random } from '../../../src/math/random.js';
import { enumerate, probabilityOf, smallChains, sum } from './enumerate.js';

const valuesOf = ([biases, ...matrices]) => [
  ...DenseVector.from(biases).values,
  ...matrices.flatMap((matrix) => [...DenseMatrix.from(matrix).values]),
];

describe('beside enumeration, for small and huge weights', () => {
  const forChains = (check) =>
    fc.assert(
      fc.property(smallChains([1, 10, 2000]), (chain) => {
        const paths = enumerate(chain.parameters, chain.tokens);
        check({
          ...chain,
          paths,
          find: (labels) => paths.find((path) => String(path.labels) === String(labels)),
        });
      }),
    );

  it('Viterbi finds the best labelling', () =>
    forChains(({ parameters, tokens, paths, find }) => {
      expect(find(parameters.predict(tokens)).score).toBeCloseTo(paths[0].score, 8);
    }));

  it('marginals are the same', () =>
    forChains(({ parameters, tokens, paths }) => {
      for (const [token, marginals] of parameters.predictMarginals(tokens).entries()) {
        for (const [label, marginal] of marginals.values.entries())
          expect(marginal).toBeCloseTo(
            probabilityOf(paths, (labels) => labels[token] === label),
            9,
          );
      }
    }));

  it.each([1, 5, 300])('the %i best labellings are the same', (count) =>
    forChains(({ parameters, tokens, paths, find }) => {
      const best = parameters.predictBest(tokens, count);
      expect(new Set(best.map(({ labels }) => String(labels))).size).toBe(Math.min(count, paths.length));
      for (const [rank, { labels, probability }] of best.entries()) {
        expect(find(labels).score).toBeCloseTo(paths[rank].score, 8);
        expect(probability).toBeCloseTo(paths[rank].probability, 9);
      }
    }),
  );

  it("every chunk's confidence is the same", () =>
    forChains(({ parameters, tokens, labels, paths }) => {
      const chunks = [labels, paths[0].labels].flatMap((path) =>
        path.flatMap((_, begin) =>
          path.slice(begin).map((_, last) => ({ begin, labels: path.slice(begin, begin + last + 1) })),
        ),
      );
      const expected = chunks.map((chunk) =>
        probabilityOf(paths, (path) =>
          chunk.labels.every((label, step) => path[chunk.begin + step] === label),
        ),
      );
      expect(parameters.predictConfidenceUsingCBP(tokens, chunks)).toEqual(
        expected.map((value) => expect.closeTo(value, 9)),
      );
    }));

  it('the value is the log-likelihood', () =>
    forChains(({ parameters, tokens, labels, paths, find }) => {
      const expected = find(labels).score - paths[0].score + Math.log(paths[0].probability);
      expect(parameters.valueAndGradient(tokens, labels).value).toBeCloseTo(expected, 8);
    }));
});

it('gives the gradient that finite differences do', () => {
  const step = 1e-5;
  fc.assert(
    fc.property(smallChains([1, 5]), ({ parameters, tokens, labels }) => {
      const valueWith = (values, position, change) => {
        const before = values[position];
        values[position] += change;
        const { value } = parameters.valueAndGradient(tokens, labels);
        values[position] = before;
        return value;
      };
      const slopes = parameters
        .get()
        .flatMap(({ values }) =>
          Array.from(
            values,
            (_, at) => (valueWith(values, at, step) - valueWith(values, at, -step)) / (2 * step),
          ),
        );
      const { gradient } = parameters.valueAndGradient(tokens, labels);
      expect(valuesOf(gradient)).toEqual(slopes.map((slope) => expect.closeTo(slope, 6)));
      expect(gradient[1].isSparse).toBe(tokens.every((token) => token.isSparse));
    }),
    { numRuns: 40 },
  );
});

it.each([1, 1e3, 1e12])(
  'has marginals that sum to 1 over 10,000 tokens, with weights of size %d',
  (scale) => {
    const random = new Random(1);
    const parameters = new CRFParameters({ featureCount: 3, labelCount: 5 });
    for (const { values } of parameters.get())
      values.set(values.map(() => scale * (2 * random.uniform() - 1)));
    const tokens = Array.from({ length: 10_000 }, () =>
      DenseVector.from([0, 0, 0].map(() => random.uniform())),
    );
    const errors = parameters.predictMarginals(tokens).map(({ values }) => Math.abs(sum(values) - 1));
    expect(Math.max(...errors)).toBeLessThan(1e-9);
    expect(
      parameters.valueAndGradient(
        tokens,
        tokens.map(() => 0),
      ).value,
    ).toBeGreaterThan(Number.NEGATIVE_INFINITY);
  },
);

describe('the weights', () => {
  const example = () =>
    new CRFParameters([
      DenseVector.from([1, 2]),
      DenseMatrix.from([
        [3, 4, 5],
        [6, 7, 8],
      ]),
      DenseMatrix.from([
        [9, 10],
        [11, 12],
      ]),
    ]);
  const tokens = [SparseVector.from([0, 1, 0]), SparseVector.from([2, 0, 1])];

  it('are read by label and feature, and as scores', () => {
    const parameters = example();
    parameters.getFeatureWeights(1).set(2, 0);
    expect([parameters.getBias(1), parameters.getWeight(1, 2)]).toEqual([2, 8]);
    expect([...parameters.getFeatureWeights(0).values]).toEqual([3, 4, 5]);
    const { localValues, transitionValues } = parameters.getCliqueValues(tokens);
    expect(localValues.map(({ values }) => [...values])).toEqual([
      [5, 9],
      [12, 22],
    ]);
    expect(transitionValues.get(1, 0)).toBe(11);
  });

  it('are shared by get and set, but not by an empty copy', () => {
    const parameters = example();
    const empty = parameters.getEmptyCopy();
    expect(valuesOf(empty)).toEqual(new Array(12).fill(0));
    expect(parameters.getBias(0)).toBe(1);
    parameters.set(empty);
    empty[0].set(0, 5);
    parameters.get()[0].set(1, 6);
    expect([parameters.getBias(0), parameters.getBias(1)]).toEqual([5, 6]);
  });

  it.each([SparseVector, DenseVector])(
    'have the sum of the first gradients added by merge and update',
    (Kind) => {
      const parameters = example();
      const gradients = [
        [0, 1],
        [0, 0],
        [1, 0],
      ].map((labels) => parameters.valueAndGradient([tokens[0], Kind.from(tokens[1])], labels).gradient);
      const [start, first, second] = [parameters.get(), ...gradients].map(valuesOf);
      parameters.update(parameters.merge(gradients, 2));
      expect(valuesOf(parameters.get())).toEqual(
        start.map((value, at) => expect.closeTo(value + first[at] + second[at], 12)),
      );
      expect(valuesOf(gradients[0])).toEqual(first);
    },
  );

  it('give empty answers for no tokens', () => {
    const parameters = example();
    expect([parameters.predict([]), parameters.predictMarginals([])]).toEqual([[], []]);
    expect(parameters.valueAndGradient([], []).value).toBeCloseTo(0);
  });

  it.each([
    [(crf) => crf.valueAndGradient(tokens, [0]), '2 tokens and 1 labels'],
    [(crf) => crf.valueAndGradient(tokens, [0, 2]), 'label'],
    [(crf) => crf.getWeight(0, 3), 'feature'],
    [(crf) => crf.predict([DenseVector.from([1])]), '3'],
    [(crf) => crf.predictBest(tokens, 0), 'from 1 to 1000'],
    [(crf) => crf.predictConfidenceUsingCBP(tokens, [{ begin: 1, labels: [0, 0] }]), 'passes the last'],
    [
      (crf) => crf.set(new CRFParameters({ featureCount: 1, labelCount: 2 }).get()),
      'must be 2, 2 × 3, 2 × 2',
    ],
  ])('refuse bad argument %#', (misuse, message) => expect(() => misuse(example())).toThrow(message));
});
