// What every trainer must do, for every task that it has.
import { beforeAll, describe, expect, it } from 'vitest';
import { sourceOf } from '../../src/core/data/memory-source.js';
import { evaluate, readModel, recipeOf, StemmaError, train, writeModel } from '../../src/index.js';
import { portableCatalog } from '../../src/workflow/catalog.js';
import { planTraining } from '../../src/workflow/plan-training.js';
import { readByPlan } from '../../src/workflow/train.js';
import { learners } from './learners.js';
import { examplesOf, scenarios } from './scenarios.js';

const catalog = portableCatalog();

function numbersIn(value) {
  return typeof value === 'object' && value
    ? Object.values(value).flatMap(numbersIn)
    : typeof value === 'number'
      ? [value]
      : [];
}

it('has a row for every built-in trainer', () => {
  const missing = catalog
    .classes('trainer')
    .map(({ definition }) => definition.type)
    .filter((type) => !learners.some((row) => row.type === type));
  expect(missing).toEqual([]);
});

const cases = learners.flatMap((learner) =>
  catalog.build(learner).tasks.map((task) => [JSON.stringify(learner), task, learner]),
);

describe.each(cases)('%s on %s', (_name, task, learner) => {
  const { recipe, score, spoil, unknown } = scenarios[task];
  const [examples, test] = [examplesOf(task, 300), examplesOf(task, 60, { seed: 2, forTest: true })];
  const fit = (data, more) => train(data, { task, recipe, learner, ...more });
  const predictions = (model) => test.map(({ input }) => model.predict(input));
  const quality = (model) => score(test.map(({ input, output }) => [output, model.predict(input)]));
  let model;
  beforeAll(async () => {
    model = await fit(examples, { threads: 1 });
  });

  /** Either a clear refusal, or a model whose answers are finite. */
  async function expectSensible(data, more) {
    const outcome = await fit(data, more).catch((error) => error);
    if (outcome instanceof Error) expect(outcome).toBeInstanceOf(StemmaError);
    else expect(numbersIn(predictions(outcome)).filter((number) => !Number.isFinite(number))).toEqual([]);
  }

  it('learns a planted signal', () => expect(quality(model)).toBeGreaterThan(0.9));

  it('is evaluated with finite figures', async () => {
    const evaluation = await evaluate(model, test);
    expect(evaluation.examples).toBe(test.length);
    expect(Object.values(evaluation.metrics).length).toBeGreaterThan(0);
    expect(Object.values(evaluation.metrics).every(Number.isFinite)).toBe(true);
    expect(String(evaluation)).not.toContain('NaN');
  });

  it.each([2, 4])('gives the same model with %i threads', async (threads) => {
    expect((await fit(examples, { threads })).fingerprint).toBe(model.fingerprint);
  });

  it('changes neither itself nor the dataset', async () => {
    const plan = await planTraining(sourceOf(examples), { task, recipe, learner });
    const data = await readByPlan(sourceOf(examples), plan, {});
    const before = JSON.stringify(data.examples);
    for (const _call of [1, 2]) expect((await plan.trainer.train(data)).fingerprint).toBe(model.fingerprint);
    expect(JSON.stringify(data.examples)).toBe(before);
  });

  it('is made again by the recipe in its provenance', async () => {
    const json = JSON.parse(JSON.stringify(recipeOf(model.provenance)));
    expect((await train(examples, { recipe: json })).fingerprint).toBe(model.fingerprint);
  });

  it('is the same after saving and loading', async () => {
    const loaded = readModel(writeModel(model));
    expect(predictions(loaded)).toStrictEqual(predictions(model));
    expect(await loaded.predictAll(test.map(({ input }) => input))).toStrictEqual(predictions(model));
    expect(loaded.fingerprint).toBe(model.fingerprint);
    expect(JSON.stringify(loaded.predictor.save())).toBe(JSON.stringify(model.predictor.save()));
  });

  it('answers for an input that it knows nothing of', () => {
    const prediction = model.predict(unknown);
    expect(numbersIn(prediction).every(Number.isFinite)).toBe(true);
    if (task !== 'tag') expect(prediction.noKnownFeatures).toBe(true);
  });

  if (task === 'classify')
    it('gives probabilities that sum to 1, for labels in their stated order', () => {
      expect(model.outputNames).toEqual(['2', '10', '__proto__']);
      for (const { scores, label, probability } of predictions(model)) {
        expect(Object.values(scores).reduce((a, b) => a + b)).toBeCloseTo(1, 9);
        expect(Object.entries(scores)).toContainEqual([label, probability]);
      }
    });

  if (spoil)
    it('is not misled by examples of weight 0', async () => {
      const wrong = examplesOf(task, 600, { seed: 3 }).map(({ input, output }) => ({
        input,
        output: spoil(output),
        weight: 0,
      }));
      expect(quality(await fit([...wrong, ...examples]))).toBeGreaterThan(0.9);
    });

  it('refuses no examples', () => expect(fit([])).rejects.toBeInstanceOf(StemmaError));

  it('stops when it is aborted in training', async () => {
    const controller = new AbortController();
    const plan = await planTraining(sourceOf(examples), { task, recipe, learner });
    const training = plan.trainer.train(await readByPlan(sourceOf(examples), plan, {}), {
      signal: controller.signal,
    });
    controller.abort(new Error('Enough.'));
    await expect(training).rejects.toThrow('Enough.');
  });

  it('copes with one example, two, and a single output', async () => {
    await expectSensible(examples.slice(0, 1));
    await expectSensible(examples.slice(0, 2));
    await expectSensible(examples.slice(0, 30).map(({ input }) => ({ input, output: examples[0].output })));
  });

  if (task !== 'tag')
    it('copes with constant, missing, huge and tiny values', async () => {
      const changed = (change) =>
        examples.slice(0, 60).map(({ input, output }, row) => ({
          input: input.map((value, column) => change(value, column, row)),
          output,
        }));
      await expectSensible(changed(() => 1));
      await expectSensible(changed((value, column) => (column === 5 ? 7 : value)));
      await expectSensible(changed((value, column, row) => (column === row % 7 ? Number.NaN : value)));
      await expectSensible(changed((value) => value * 1e200));
      await expectSensible(changed((value) => value * 1e-200));
      expect(numbersIn(model.predict([Number.NaN, 1, 0, Number.NaN, 0, 0])).every(Number.isFinite)).toBe(
        true,
      );
    });
});
