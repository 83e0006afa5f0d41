import { describe, expect, it } from 'vitest';
import {
  KernelSVMTrainer,
  LassoTrainer,
  OnePerLabelTrainer,
  readModel,
  writeModel,
} from '../../../src/index.js';
import { Random } from '../../../src/math/random.js';
import { datasetOf, expectRefused, trainNoting } from '../../support/numeric.js';

const random = new Random(1);
const rows = Array.from({ length: 80 }, () => [random.normal(), random.normal()]);
const sets = rows.map(([x, y]) => [
  'always',
  ...(x * y > 0 ? ['diagonal'] : []),
  ...(x > 0 ? ['right'] : []),
]);
const data = await datasetOf('multi-label', rows, sets);

describe('one classifier per label', () => {
  const classifier = new KernelSVMTrainer();

  it("gives each label the probability of that label's own classifier", async () => {
    const model = await new OnePerLabelTrainer({ classifier }).train(data);
    for (const label of ['diagonal', 'right']) {
      const answers = sets.map((set) => (set.includes(label) ? 'present' : 'absent'));
      const alone = await classifier.train(await datasetOf('classify', rows, answers));
      expect(rows.map((row) => model.predict(row).scores[label])).toEqual(
        rows.map((row) => alone.predict(row).scores.present),
      );
    }
  });

  it('is certain of a label that never varies, also after loading', async () => {
    const withUnweighted = await datasetOf(
      'multi-label',
      [...rows, [0, 1]],
      [...sets, ['never']],
      [...rows.map(() => 1), 0],
    );
    const model = readModel(writeModel(await new OnePerLabelTrainer().train(withUnweighted)));
    expect(model.predict([1, 1]).scores).toMatchObject({ always: 1, never: 0 });
  });

  it('gives a warning once, with the labels that it concerns', async () => {
    const { notes } = await trainNoting(
      new OnePerLabelTrainer({ classifier: classifier.with({ maxIterations: 1 }) }),
      data,
    );
    expect(notes).toEqual([expect.stringMatching(/^For "diagonal", "right": The SVM had not converged/)]);
  });

  it('refuses a trainer that cannot classify', () =>
    expect(new OnePerLabelTrainer({ classifier: new LassoTrainer() }).train(data)).rejects.toThrow(
      '"lasso" is for "regress"',
    ));

  it('refuses a damaged state', async () => {
    const model = await new OnePerLabelTrainer().train(data);
    expectRefused(model, ({ parts }) => parts.pop());
    expectRefused(model, ({ parts }) => Object.assign(parts[0].fields, { task: 'regress' }));
  });
});
