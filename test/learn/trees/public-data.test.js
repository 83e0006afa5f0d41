// The default learner, from the command line, on public tables.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { stemmaJson } from '../../support/command.js';
import { scratchFolder } from '../../support/scratch.js';
import { hasSharedData, sharedData } from '../../support/shared-data.js';

const ADULT_HEADER =
  'age,workclass,fnlwgt,education,education-num,marital-status,occupation,relationship,race,sex,' +
  'capital-gain,capital-loss,hours-per-week,native-country,income';

describe.skipIf(!hasSharedData)('with defaults', () => {
  const folder = scratchFolder();
  const metricsOf = (train, test, ...flags) =>
    stemmaJson(['train', train, '--test', test, '--out', folder.path('model.stemma'), ...flags])[0].metrics;

  it('Adult reaches an accuracy of 0.868 and an AUC of 0.925', () => {
    const files = ['adult.data.gz', 'adult.test.gz'].map((name) => sharedData('uci', name));
    const { accuracy, auc } = metricsOf(...files, '--header', ADULT_HEADER, '--target', 'income');
    expect(accuracy).toBeGreaterThanOrEqual(0.868);
    expect(auc).toBeGreaterThanOrEqual(0.925);
  });

  it('red wine reaches an RMSE of 0.58 on every fifth row', () => {
    const [header, ...rows] = readFileSync(sharedData('uci', 'winequality-red.csv'), 'utf8')
      .trim()
      .split('\n');
    const files = [false, true].map((held) =>
      folder.write(`${held}.csv`, [header, ...rows.filter((_, row) => (row % 5 === 0) === held)].join('\n')),
    );
    expect(metricsOf(...files, '--task', 'regress', '--target', 'quality').rmse).toBeLessThanOrEqual(0.58);
  });
});
