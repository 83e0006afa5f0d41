import { describe, expect, it } from 'vitest';
import { searchFlag, spacesOf } from '../../src/cli/search-flag.js';
import { stemma, stemmaJson } from '../support/command.js';
import { scratchFolder } from '../support/scratch.js';
import { topicTexts } from '../support/texts.js';

const scratch = scratchFolder();
const csv = (samples) => `text,label\n${samples.map(({ input, output }) => `${input},${output}\n`).join('')}`;
const small = scratch.write('small.csv', csv(topicTexts(90)));
const one = (args, options) => stemmaJson([...args, '--target', 'label', '--threads', '1'], options)[0];

describe('train without --test', () => {
  it('cross-validates small data, from standard input too, and saves the same model as without', () => {
    const estimated = one(['train', '-', '--format', 'csv'], { input: csv(topicTexts(90)) });
    const [plain, validation] = [one(['train', small, '--no-estimate']), one(['cross-validate', small])];
    expect(estimated).toEqual({
      ...plain,
      metrics: validation.metrics,
      estimate: {
        method: 'cross-validation',
        split: 'stratified',
        spread: validation.spread,
        folds: validation.folds,
      },
    });
    expect(plain).not.toHaveProperty('metrics');
  });

  it('holds out a fifth of larger data', () => {
    const { stdout } = stemma([
      'train',
      scratch.write('large.csv', csv(topicTexts(5000))),
      '--target',
      'label',
    ]);
    expect(stdout).toMatch(
      /5,000 examples.*\nEstimated on 1,000 held-out examples, after training on 4,000:\n +accuracy [01]\.\d{4},/,
    );
  });

  it.each([
    ['two rows', topicTexts(2)],
    [
      'a label that occurs once',
      topicTexts(12).map(({ input }, row) => ({ input, output: row ? 'a' : 'b' })),
    ],
  ])('still trains on %s, and says why there is no estimate', (_, samples) => {
    const { status, stdout, stderr } = stemma(
      ['train', '-', '--format', 'csv', '--target', 'label', '--json'],
      { input: csv(samples) },
    );
    expect([status, stderr]).toEqual([0, expect.stringContaining('There is no estimate')]);
    expect(JSON.parse(stdout)).not.toHaveProperty('metrics');
  });
});

describe('tune', () => {
  const search = ['--search', 'cost=0.001,1', '--metric', 'logLoss', '--folds', '3'];

  it('saves the best model, which can be reproduced', () => {
    const out = scratch.path('best.stemma');
    const { fingerprint, settings, metrics, estimate, leaderboard } = one([
      'tune',
      small,
      ...search,
      '--out',
      out,
    ]);
    expect(leaderboard.trials.map((trial) => trial.settings)).toEqual([settings, expect.anything()]);
    expect([metrics.logLoss, estimate.folds.length]).toEqual([leaderboard.trials[0].score, 3]);
    expect(stemmaJson(['reproduce', out])[0].fingerprint).toBe(fingerprint);
  });

  it('prints a leaderboard and then the figures on test data, whose path it checks first', () => {
    const run = (test) => stemma(['tune', small, '--target', 'label', ...search, '--test', test]);
    expect(run(small).stdout).toMatch(
      /settings +logLoss +accuracy\n1 +cost=.*\n2 +cost=.*\n\nTrained the best.*\n\n.*actual/,
    );
    expect(run(scratch.path('absent.csv'))).toMatchObject({
      status: 1,
      stderr: expect.not.stringContaining('trials'),
    });
  });

  it.each([
    [['cost=.5, 1e2', 'learner=svm,bayes'], [{ cost: [0.5, 100], learner: ['svm', 'bayes'] }]],
    [['a=0.01..1e2', 'b=-1..1:linear'], [{ a: { min: 0.01, max: 100 }, b: { min: -1, max: 1, log: false } }]],
    [
      ['classWeights={"a":1,"b":2},{}', 'balanced=true,false'],
      [{ classWeights: [{ a: 1, b: 2 }, {}], balanced: [true, false] }],
    ],
    [
      ['{"a":[1]}', 'c=3', '[{"b":[2]}]'],
      [
        { a: [1], c: [3] },
        { b: [2], c: [3] },
      ],
    ],
  ])('reads --search %j', (flags, spaces) => {
    expect(spacesOf(flags.reduce((earlier, text) => searchFlag(text, earlier), undefined))).toEqual(spaces);
  });
});
