import { describe, expect, it } from 'vitest';
import { crossValidate, evaluate, train } from '../../../src/index.js';
import { openData } from '../../../src/node/index.js';
import { dealtFolds } from '../../../src/workflow/selection/folds.js';
import { examplesOf } from '../../conformance/scenarios.js';
import { scratchFolder } from '../../support/scratch.js';
import { listening, topicTexts } from '../../support/texts.js';

const scratch = scratchFolder();
const threads = 1;
const sizesOf = ({ folds }) => folds.map(({ trainExamples, testExamples }) => [trainExamples, testExamples]);

/** The figures of each fold, from training on its raw examples as if there were no others. */
async function byHand(data, options, count) {
  const { testedIn } = dealtFolds(data.length, count, 42);
  const figures = [];
  for (let fold = 0; fold < count; fold++) {
    const model = await train(
      data.filter((_, row) => testedIn[row] !== fold),
      options,
    );
    figures.push(
      (
        await evaluate(
          model,
          data.filter((_, row) => testedIn[row] === fold),
        )
      ).metrics,
    );
  }
  return figures;
}

describe('each fold equals training on its raw examples alone', () => {
  const scaled = { featurizer: 'vector', transformations: ['standardise'] };
  const rare = (output) => ({ input: [1, 1, 1, 1, 1, 1], output });
  const table = topicTexts(45).map(({ input, output }, row) => ({
    note: input,
    size: row % 7 ? row : null,
    output,
  }));
  const shops = Array.from({ length: 120 }, (_, row) => ({
    shop: `s${row % 8}`,
    sales: ((row % 8) % 3) + row / 500,
  }));
  const columns = { target: 'output', types: { note: 'text', size: 'number' }, learner: 'linear-sgd' };
  it.each([
    [
      'texts, with a label that one fold never sees',
      [...topicTexts(60), { input: 'odd', output: 'a' }],
      { ngram: 2 },
    ],
    ['counts, where the size of the vocabulary matters', topicTexts(60), { learner: 'naive-bayes' }],
    ['a table with gaps', table, columns],
    [
      'categories, which trees split as sets',
      shops,
      { target: 'sales', task: 'regress', settings: { rounds: 3 } },
    ],
    ['multi-label', [...examplesOf('multi-label', 40), rare(['1'])], { task: 'multi-label', recipe: scaled }],
    ['regress', examplesOf('regress', 40), { task: 'regress', recipe: scaled, learner: 'lasso' }],
    ['cluster', examplesOf('cluster', 40), { task: 'cluster', recipe: scaled }],
    ['anomaly', examplesOf('anomaly', 40, { forTest: true }), { task: 'anomaly', recipe: scaled }],
    ['tag', examplesOf('tag', 12), { task: 'tag', settings: { epochs: 2 } }],
  ])('%s', async (_, data, options) => {
    const { folds } = await crossValidate(data, { ...options, folds: 3, split: 'random', threads });
    expect(folds.map(({ metrics }) => metrics)).toEqual(await byHand(data, { ...options, threads }, 3));
  });
});

it('gives the mean and the sample standard deviation, on any number of threads', async () => {
  const options = { folds: 2, learner: 'linear-sgd' };
  const result = await crossValidate(topicTexts(600), { ...options, threads });
  const [a, b] = result.folds.map(({ metrics }) => metrics.logLoss);
  expect(result.metrics.logLoss).toBeCloseTo((a + b) / 2, 12);
  expect(result.spread.logLoss).toBeCloseTo(Math.abs(a - b) / Math.SQRT2, 12);
  expect(String(result)).toMatch(
    /^2 stratified folds of 600 examples\n\n +mean +spread +least +most\naccuracy/,
  );
  expect(await crossValidate(topicTexts(600), { ...options, threads: 3 })).toEqual(result);
});

it.each(['multi-label', 'regress', 'cluster', 'tag'])('stratifies the task %s on request', async (task) => {
  const result = await crossValidate(examplesOf(task, 12), { task, split: 'stratified', folds: 2, threads });
  expect([result.split, sizesOf(result)]).toEqual([
    'stratified',
    [
      [6, 6],
      [6, 6],
    ],
  ]);
});

describe('groups', () => {
  // A patient's label can be told from their gauge, and nothing carries over from one patient to the next.
  const visits = Array.from({ length: 120 }, (_, row) => {
    const patient = row % 20;
    return { patient: `p${patient}`, gauge: patient, ill: patient % 2 ? 'yes' : 'no' };
  });
  const options = { target: 'ill', learner: 'cart', threads };

  it('expose a model that only recognises its groups', async () => {
    const { notes, options: listeners } = listening();
    expect((await crossValidate(visits, options)).metrics.accuracy).toBe(1);
    const grouped = await crossValidate(visits, { ...options, ...listeners, group: 'Patient' });
    expect(grouped.metrics.accuracy).toBeLessThan(0.5);
    expect(notes.join('\n')).toMatch(/patient +ignore/);
  });

  it('stay with their rows when bad rows are skipped', async () => {
    const dirty = [{ patient: 'p1', gauge: 'broken', ill: 'no' }, { gauge: 1 }, ...visits];
    const grouped = { ...options, group: 'patient', skipBadRows: true };
    expect(await crossValidate(dirty, grouped)).toEqual(await crossValidate(visits, grouped));
  });

  it('come from the metadata of texts', async () => {
    const texts = topicTexts(30).map((sample, row) => ({
      ...sample,
      metadata: { author: row < 21 ? '__proto__' : 'b' },
    }));
    expect(sizesOf(await crossValidate(texts, { group: 'author', folds: 2, threads }))).toEqual([
      [9, 21],
      [21, 9],
    ]);
  });

  it('must be there, in every row', async () => {
    await expect(crossValidate(visits, { ...options, group: 'patent' })).rejects.toThrow(
      'Did you mean "patient"?',
    );
    await expect(
      crossValidate(visits.with(6, { ...visits[6], patient: ' ' }), { ...options, group: 'patient' }),
    ).rejects.toThrow('row 7, column "patient": The group is missing');
    await expect(crossValidate(topicTexts(9), { group: 'author' })).rejects.toThrow('examples with metadata');
  });
});

describe('time', () => {
  const days = Array.from({ length: 40 }, (_, day) => ({
    date: new Date(Date.UTC(2024, 0, day + 1)),
    x: day % 3,
    y: day + 0.5,
  }));
  const shuffled = days.map((_, row) => days[(row * 7) % 40]);
  const options = { target: 'y', columns: ['x'], learner: 'cart', folds: 3, threads };

  it.each([
    ['dates', (date) => date],
    ['ISO text', (date) => date.toISOString()],
    ['month-first text', (date) => `${date.getUTCMonth() + 1}/${date.getUTCDate()}/2024`],
    ['numbers', (date) => String(date.getTime() / 864e5 - 19_720)],
  ])('orders rows by %s', async (_, spell) => {
    const rows = shuffled.map((row) => ({ ...row, date: spell(row.date) }));
    const [byColumn, byOrder] = [
      await crossValidate(rows, { ...options, time: 'date' }),
      await crossValidate(days, { ...options, split: 'time-ordered' }),
    ];
    expect(sizesOf(byColumn)).toEqual([
      [10, 10],
      [20, 10],
      [30, 10],
    ]);
    expect(byColumn.metrics.rmse).toBeCloseTo(byOrder.metrics.rmse, 5);
  });

  it('names the line of a cell that is no time', async () => {
    const data = await openData(
      scratch.write('sales.csv', 'day,x,y\n2024-01-01,1,1.5\nsoon,2,2.5\n2024-01-03,3,3.5\n'),
    );
    await expect(crossValidate(data, { ...options, time: 'day' })).rejects.toThrow(
      /line 3, column "day": "soon" is not a date/,
    );
  });
});

it('warns of a rare label, and names a fold that cannot be trained', async () => {
  const { notes, options } = listening();
  const data = topicTexts(12).map(({ input }, row) => ({ input, output: row === 0 ? 'rare' : 'usual' }));
  await expect(crossValidate(data, { ...options, threads })).rejects.toThrow(
    'In fold 1 of 5: Every example has the label "usual"',
  );
  expect(notes.at(-1)).toMatch(/fewer examples than there are folds.*"rare"/);
});

it.each([
  [{ folds: 1 }, 'at least 2'],
  [{ fold: 3 }, 'Did you mean "folds"?'],
  [{ split: 'grouped' }, 'need the column'],
  [{ split: 'random', time: 'day' }, 'time-ordered, not random'],
  [{ group: 'a', time: 'b' }, 'only one of'],
  [{ workers: 4 }, 'use threads'],
])('refuses %j', async (options, message) => {
  await expect(crossValidate(topicTexts(15), options)).rejects.toMatchObject({
    code: 'BAD_OPTION',
    message: expect.stringContaining(message),
  });
});

it('reports progress and stops on a signal', async () => {
  const stopping = new AbortController();
  const onProgress = ({ stage, done, total }) =>
    stage === 'validating' && done === 2 && stopping.abort(total);
  await expect(crossValidate(topicTexts(60), { signal: stopping.signal, onProgress, threads })).rejects.toBe(
    5,
  );
});
