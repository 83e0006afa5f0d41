import { describe, expect, it } from 'vitest';
import { ElasticNetTrainer, LassoTrainer } from '../../../src/learn/lasso/index.js';
import { Random } from '../../../src/math/random.js';
import { datasetOf, expectNear, recorded, trainNoting } from '../../support/numeric.js';

const { rows, targets, weights, cases } = recorded('elastic-net');
const outputs = targets.map(([a, b]) => ({ a, b }));

/** Per target, the weights in the order of the columns. */
function weightsOf({ predictor, features, outputNames }) {
  return outputNames.map((_, target) =>
    Array.from(
      features,
      (_, column) => predictor.weights[features.id(String(column)) * outputNames.length + target],
    ),
  );
}

describe.each(cases)('with $options', (expected) => {
  const fit = async (more) =>
    new ElasticNetTrainer({ ...expected.options, ...more }).train(
      await datasetOf('regress', rows, outputs, expected.weighted ? weights : undefined),
    );
  const zerosOf = (all) => all.flat().map((weight) => weight === 0);

  it("has scikit-learn's weights to 1e-8 at a tight tolerance", async () => {
    const model = await fit({ tolerance: 1e-12 });
    expectNear(weightsOf(model), expected.weights, 1e-8);
    expectNear([...model.predictor.biases], expected.biases, 1e-6);
    expect(zerosOf(weightsOf(model))).toEqual(zerosOf(expected.weights));
  });

  it('has them to 5e-3 by default', async () => expectNear(weightsOf(await fit()), expected.weights, 5e-3));
});

describe('the lasso', () => {
  const random = new Random(1);
  const bits = Array.from({ length: 400 }, () => Array.from({ length: 30 }, () => random.integer(2)));
  const sums = bits.map(
    (row) => 5 * row[3] - 4 * row[11] + 3 * row[20] + 0.2 * row[7] + 0.1 * random.normal(),
  );
  const fit = async (options, ...columns) =>
    new LassoTrainer(options).train(await datasetOf('regress', ...columns));
  const used = (model) => weightsOf(model)[0].flatMap((weight, column) => (weight === 0 ? [] : [column]));

  it.each([
    [1, [3]],
    [3, [3, 11, 20]],
    [4, [3, 7, 11, 20]],
  ])('keeps the %i strongest features', async (maxFeatures, columns) => {
    expect(used(await fit({ maxFeatures }, bits, sums))).toEqual(columns);
  });

  it('refits those features without shrinking them when the penalty is 0', async () => {
    const [all] = weightsOf(await fit({ maxFeatures: 4, penalty: 0 }, bits, sums));
    expectNear([all[3], all[11], all[20], all[7]], [5, -4, 3, 0.2], 0.03);
  });

  it("has a default penalty that does not depend on the target's unit", async () => {
    const [plain] = weightsOf(await fit({}, bits, sums));
    const [huge] = weightsOf(
      await fit(
        {},
        bits,
        sums.map((sum) => sum * 1e180),
      ),
    );
    expectNear(
      huge.map((weight) => weight / 1e180),
      plain,
      1e-9,
    );
  });

  it('keeps the precision of timestamps, and gives a constant no weight', async () => {
    const times = bits.map((_, row) => [1.7e12 + row, 0.1]);
    const model = await fit(
      { penalty: 0 },
      times,
      times.map((_, row) => 2 * row),
    );
    expectNear(weightsOf(model), [[2, 0]], 1e-9);
  });

  it('predicts a constant target exactly', async () => {
    expect(
      (
        await fit(
          {},
          bits,
          sums.map(() => 0.1),
        )
      ).predict(bits[0]).value,
    ).toBe(0.1);
  });

  it('warns when it runs out of passes', async () => {
    const { notes } = await trainNoting(
      new LassoTrainer({ maxEpochs: 1 }),
      await datasetOf('regress', bits, sums),
    );
    expect(notes).toEqual([
      'The fit of "value" had not converged after 1 passes. Raise penalty or maxEpochs.',
    ]);
  });
});
