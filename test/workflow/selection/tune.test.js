import { describe, expect, it } from 'vitest';
import { MemorySource } from '../../../src/core/data/memory-source.js';
import { crossValidate, Recipe, train, tune } from '../../../src/index.js';
import { portableCatalog } from '../../../src/workflow/catalog.js';
import { CandidatePlanner } from '../../../src/workflow/selection/candidates.js';
import { defaultSearch } from '../../../src/workflow/selection/default-search.js';
import { pointsOf } from '../../../src/workflow/selection/search-space.js';
import { examplesOf } from '../../conformance/scenarios.js';
import { topicTexts } from '../../support/texts.js';

const texts = topicTexts(60);
const quick = { folds: 2, threads: 1 };
const tried = async (options, data = texts) =>
  (await tune(data, { ...quick, ...options })).leaderboard.trials.map(({ settings }) => settings);

it('scores each combination as cross-validation does, and trains the best as train does', async () => {
  const search = { ngram: [1, 2], alpha: [100, 0.1] };
  const options = { ...quick, learner: 'naive-bayes' };
  const { model, leaderboard } = await tune(texts, { ...options, search, metric: 'log-loss' });
  const expected = [];
  for (const ngram of search.ngram) {
    for (const alpha of search.alpha) {
      const validation = await crossValidate(texts, { ...options, ngram, settings: { alpha } });
      expected.push({ settings: { ngram, alpha }, score: validation.metrics.logLoss, validation });
    }
  }
  expect(leaderboard.trials).toEqual(expected.sort((a, b) => a.score - b.score));
  const { ngram, alpha } = expected[0].settings;
  expect(model.fingerprint).toBe(
    (await train(texts, { learner: 'naive-bayes', ngram, settings: { alpha } })).fingerprint,
  );
  expect((await tune(texts, { ...options, search, metric: 'logLoss', threads: 2 })).leaderboard).toEqual(
    leaderboard,
  );
});

it('puts the highest accuracy first, and of equals the earliest', async () => {
  const { leaderboard } = await tune(examplesOf('classify', 30), {
    ...quick,
    learner: 'cart',
    search: { maxDepth: [1, 9, 8] },
  });
  expect(leaderboard.trials.map(({ settings }) => settings.maxDepth)).toEqual([9, 8, 1]);
  expect(String(leaderboard)).toMatch(/\n1 +maxDepth=9 +1\.0000 ± 0\.0000/);
});

it('searches learners with their own options, and any part of a recipe', async () => {
  const search = [
    { learner: ['svm'], cost: [1, 2] },
    { learner: ['bayes'], 'trainer.alpha': [0.5] },
  ];
  expect(await tried({ search })).toHaveLength(3);

  const recipe = new Recipe({ featurizer: 'token-pipeline', transformations: ['trim'] });
  const [option] = Object.keys(recipe.transformations[0].options);
  const { model } = await tune(texts, {
    ...quick,
    recipe,
    search: { 'featurizer.ngram': [3], [`transformations.0.${option}`]: [3] },
  });
  expect(model.provenance).toMatchObject({ featurizer: { ngram: 3 }, transformations: [{ [option]: 3 }] });
  const replaced = await tune(texts, {
    ...quick,
    recipe,
    search: { featurizer: ['character-pipeline'], transformations: [['idf']] },
  });
  expect(replaced.model.provenance).toMatchObject({
    featurizer: { type: 'character-pipeline' },
    transformations: [{ type: 'idf' }],
  });

  const rows = texts.map(({ input, output }) => ({ note: input, label: output }));
  const column = await tune(rows, {
    ...quick,
    target: 'label',
    search: { 'featurizer.fields.note.pipeline.ngram': [2] },
  });
  expect(column.model.provenance.featurizer.fields.note.pipeline.ngram).toBe(2);
});

it('lists a trial that fails and goes on, unless all do', async () => {
  const data = examplesOf('regress', 20);
  const options = { ...quick, task: 'regress', learner: 'linear-sgd', settings: { optimiser: 'sgd' } };
  const { leaderboard } = await tune(data, {
    ...options,
    search: { 'optimiser.learningRate': [1e30, 0.01] },
  });
  expect([leaderboard.trials.length, leaderboard.failures.length]).toEqual([1, 1]);
  expect(String(leaderboard)).toMatch(/Failed: optimiser.learningRate=1e\+30\. In fold 1 of 2: /);
  await expect(tune(data, { ...options, search: { 'optimiser.learningRate': [1e30] } })).rejects.toThrow(
    'No trial gave a score',
  );
});

describe('a random search', () => {
  it('draws by the seed, and whole numbers for options that take them', async () => {
    const options = { search: { cost: { min: 1, max: 3 }, maxEpochs: { min: 1, max: 3 } }, trials: 6 };
    const settings = await tried(options);
    expect(settings.filter(({ cost }) => cost > 1 && cost < 3 && !Number.isInteger(cost))).toHaveLength(6);
    expect(settings.every(({ maxEpochs }) => [1, 2, 3].includes(maxEpochs))).toBe(true);
    expect(await tried(options)).toEqual(settings);
    expect(await tried({ ...options, seed: 1 })).not.toEqual(settings);
  });

  it('is even over a range, or over its logarithm if it is wide', () => {
    const share = (range, whole, test) =>
      pointsOf({ x: range }, 2000, 1).filter(({ x }) => test(x.value(whole))).length / 2000;
    expect(share({ min: 0.01, max: 100 }, false, (x) => x < 1)).toBeCloseTo(0.5, 1);
    expect(share({ min: 0.01, max: 100, log: false }, false, (x) => x < 50)).toBeCloseTo(0.5, 1);
    expect(share({ min: 0.999, max: 1 }, false, (x) => x < 0.9993)).toBeCloseTo(0.3, 1);
    for (const value of [1, 4])
      expect(share({ min: 1, max: 4 }, true, (x) => x === value)).toBeCloseTo(0.25, 1);
  });

  it('samples a grid without repeats', () => {
    const points = pointsOf({ a: [1, 2, 3], b: [1, 2, 3] }, 8, 1);
    expect(new Set(points.map((point) => JSON.stringify(point))).size).toBe(8);
  });
});

describe('the default search', () => {
  it('includes the recipe as it is, and leaves alone what the user set', async () => {
    expect(await tried({})).toEqual(expect.arrayContaining([{}, { ngram: 2, cost: 10 }]));
    expect(await tried({ settings: { cost: 2 } })).toEqual(expect.arrayContaining([{}, { ngram: 2 }]));
    await expect(tried({ settings: { cost: 2 }, ngram: 1 })).rejects.toThrow('nothing to vary');
  });

  it.each(
    portableCatalog()
      .classes('trainer')
      .map((Class) => [Class.definition.type, Class]),
  )('has valid values for %s', async (learner, Class) => {
    const [task] = new Class().tasks;
    const planner = new CandidatePlanner(new MemorySource(examplesOf(task, 12)), { task, learner });
    const search = defaultSearch((await planner.candidateOf({})).plan, { learner });
    expect((await planner.candidatesOf(pointsOf(search, undefined, 1))).length).toBeGreaterThan(3);
  });

  it('finds the number of clusters without labels', async () => {
    const points = examplesOf('cluster', 60).map(({ input }) => input);
    const { leaderboard } = await tune(points, { ...quick, task: 'cluster' });
    expect([leaderboard.metric, leaderboard.trials[0].settings]).toEqual(['silhouette', { clusters: 3 }]);
  });
});

it('asks for labels to rank anomaly detectors', async () => {
  const points = examplesOf('anomaly', 20).map(({ input }) => input);
  await expect(tune(points, { ...quick, task: 'anomaly' })).rejects.toThrow(
    'needs examples with known labels',
  );
});

const many = Array.from({ length: 1000 }, (_, value) => value + 1);

it.each([
  [{ search: { costs: [1] } }, 'Did you mean "cost"?'],
  [{ search: { cost: [1, -1] } }, 'linear-svm.cost'],
  [{ search: { cost: [] } }, 'a list of values'],
  [{ search: { cost: 1 } }, 'a list of values'],
  [{ search: { cost: { min: 2, max: 1 } } }, 'must rise'],
  [{ search: { cost: { min: 0, max: 1, log: true } } }, 'starts above 0'],
  [{ search: { target: ['a'] } }, 'the same in every trial'],
  [{ search: { 'transformations.9.x': [1] } }, '1 (idf)'],
  [{ search: { learner: ['svm', 'lasso'] } }, '"lasso" is for "regress"'],
  [{ search: { cost: many, maxEpochs: many, seed: many } }, 'more than 10,000 combinations'],
  [{ trials: 0 }, 'from 1 to 10,000'],
  [{ metric: 'rmse' }, 'does not rank'],
])('refuses a wrong search before it trains (%#)', async (options, message) => {
  const stages = [];
  await expect(tune(texts, { ...options, onProgress: ({ stage }) => stages.push(stage) })).rejects.toThrow(
    message,
  );
  expect(stages).toEqual([]);
});
