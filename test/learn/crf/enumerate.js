// A CRF by its definition: every labelling is listed and scored.
import fc from 'fast-check';
import { CRFParameters } from '../../../src/index.js';
import { DenseMatrix, DenseVector, SparseVector } from '../../../src/math/index.js';

export const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** Every list of `length` numbers below `count`. */
function labellings(length, count) {
  if (length === 0) return [[]];
  return labellings(length - 1, count).flatMap((start) =>
    Array.from({ length: count }, (_, label) => [...start, label]),
  );
}

/** Every labelling that is `allowed`, with its score and probability, best first. */
export function enumerate(parameters, tokens, allowed = () => true) {
  const [biases, featureLabel, labelLabel] = parameters.get();
  const scoreAt = (labels) => (label, token) =>
    biases.get(label) +
    sum(
      Array.from(
        { length: parameters.featureCount },
        (_, id) => featureLabel.get(label, id) * tokens[token].get(id),
      ),
    ) +
    (token > 0 ? labelLabel.get(labels[token - 1], label) : 0);
  const paths = labellings(tokens.length, parameters.labelCount)
    .filter(allowed)
    .map((labels) => ({ labels, score: sum(labels.map(scoreAt(labels))) }))
    .sort((a, b) => b.score - a.score);
  const total = sum(paths.map(({ score }) => Math.exp(score - paths[0].score)));
  return paths.map((path) => ({ ...path, probability: Math.exp(path.score - paths[0].score) / total }));
}

/** The probability of the paths that pass a test. */
export const probabilityOf = (paths, test) =>
  sum(paths.filter(({ labels }) => test(labels)).map((path) => path.probability));

/** Small CRFs whose weights are up to one of the `scales` in size, with sparse and dense tokens and a labelling. */
export function smallChains(scales) {
  const size = fc.integer({ min: 1, max: 4 });
  return fc
    .tuple(size, size, size, fc.constantFrom(...scales))
    .chain(([labelCount, featureCount, length, scale]) => {
      const exactly = (count, item) => fc.array(item, { minLength: count, maxLength: count });
      const number = fc.noBias(fc.integer({ min: -1000, max: 1000 })).map((value) => value / 1000);
      const weights = (count) =>
        exactly(count, number).map((values) => Float64Array.from(values, (value) => scale * value));
      const token = fc
        .tuple(
          exactly(featureCount, fc.oneof(fc.constant(0), number)),
          fc.constantFrom(DenseVector, SparseVector),
        )
        .map(([values, Kind]) => Kind.from(values));
      return fc.record({
        parameters: fc
          .tuple(weights(labelCount), weights(labelCount * featureCount), weights(labelCount ** 2))
          .map(
            ([biases, featureLabel, labelLabel]) =>
              new CRFParameters([
                DenseVector.from(biases),
                new DenseMatrix(labelCount, featureCount, featureLabel),
                new DenseMatrix(labelCount, labelCount, labelLabel),
              ]),
          ),
        tokens: exactly(length, token),
        labels: exactly(length, fc.nat(labelCount - 1)),
      });
    });
}
