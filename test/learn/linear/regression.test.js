import { describe, expect, it } from 'vitest';
import { LinearSGDTrainer, train } from '../../../src/index.js';
import { Random } from '../../../src/math/random.js';
import { datasetOf, expectNear } from '../../support/numeric.js';

const random = new Random(1);
const rows = Array.from({ length: 1000 }, () => [random.normal(), random.normal()]);
const line = ([x, y]) => 10 + 3 * x - 2 * y;

describe('linear regression by SGD', () => {
  it.each(['squared', 'absolute', 'huber'])(
    'fits targets of very different units with %s loss',
    async (loss) => {
      const targets = rows.map((row) => ({ large: 1e9 * line(row), small: 1e-9 * row[0] }));
      const model = await new LinearSGDTrainer({ loss }).train(await datasetOf('regress', rows, targets));
      const { large, small } = model.predict([1, 1]).values;
      expectNear([large / 1e9, small / 1e-9], [11, 1], 0.05);
    },
  );

  // A tenth of the targets are 30 too high, which lifts their mean by 3 and leaves their median.
  it.each([
    [{ loss: 'squared' }, 13],
    [{ loss: 'absolute' }, 10],
    [{ loss: 'huber', huberDelta: 0.1 }, 10],
  ])('with %j predicts %d beside outliers', async (options, expected) => {
    const targets = rows.map((row, position) => line(row) + (position % 10 === 0 ? 30 : 0));
    const model = await new LinearSGDTrainer(options).train(await datasetOf('regress', rows, targets));
    expectNear(model.predict([0, 0]).value, expected, 0.5);
  });

  // The gradient of absolute loss is bounded, so its weights run away without overflowing.
  it.each([
    ['squared', 10],
    ['squared', 1e30],
    ['absolute', 1000],
  ])('refuses %s loss that diverges at a learning rate of %d', (loss, learningRate) => {
    const table = rows.map(([x, y]) => ({ x, y, z: line([x, y]) }));
    const learner = { type: 'linear-sgd', loss, optimiser: { type: 'sgd', learningRate } };
    return expect(train(table, { target: 'z', learner })).rejects.toThrow(/learning ?rate/i);
  });
});
