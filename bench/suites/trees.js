// Boosting and random forests at equal settings and threads. Only training is timed, on a table in memory.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { projectRoot } from '../../test/support/shared-data.js';
import { measure, median, printTable, times } from '../measure.js';
import { tablePath } from '../peers/trees/tables.js';
import { npmPackages, python, SCIKIT_LEARN } from '../peers.js';

const threads = Math.min(availableParallelism(), 8);
const script = (name) => [process.execPath, join(projectRoot, 'bench/peers/trees', name)];
const peer = python('bench/peers/trees/peers.py', [SCIKIT_LEARN, 'lightgbm==4.7.0']);
const commands = {
  Stemma: script('stemma.js'),
  'scikit-learn': [...peer, 'scikit-learn'],
  LightGBM: [...peer, 'lightgbm'],
  'ml-random-forest': [...script('ml-random-forest.js'), npmPackages(['ml-random-forest@2.1.0'])],
};

// The defaults of scikit-learn and LightGBM, with every round run.
const boosting = {
  learner: 'boosting',
  rounds: 100,
  learningRate: 0.1,
  maxLeaves: 31,
  minLeaf: 20,
  l2: 0,
  maxBins: 255,
  featureShare: 1,
  sampleShare: 1,
};
const forest = (trees) => ({ learner: 'forest', trees });

const works = [
  ['Boosting, Adult', 'adult', boosting, 'LightGBM'],
  ['Boosting, a million rows', 'million', boosting, 'LightGBM'],
  ['Forest of 100, Adult', 'adult', forest(100)],
  ['Forest of 8, a million rows', 'million', forest(8)],
  // ml-random-forest's time grows with the square of the rows, and it has one thread.
  [
    'Forest of 20, 1,000 rows of Adult, one thread',
    'adult-start',
    { ...forest(20), threads: 1 },
    'ml-random-forest',
  ],
];

const rows = works.flatMap(([work, table, settings, ...others]) => {
  const args = [tablePath(table), JSON.stringify({ threads, ...settings })];
  const names = ['Stemma', 'scikit-learn', ...others];
  const measured = measure(Object.fromEntries(names.map((name) => [name, [...commands[name], ...args]])));
  const secondsOf = (name) => median(measured[name].results.map(({ seconds }) => seconds));
  return names.map((name) => ({
    work: name === 'Stemma' ? work : '',
    library: name,
    seconds: secondsOf(name).toFixed(2),
    "time over Stemma's": times(secondsOf(name) / secondsOf('Stemma')),
    'test accuracy': measured[name].result.accuracy.toFixed(4),
    'test AUC': measured[name].result.auc.toFixed(4),
  }));
});
printTable(`Training trees on ${threads} threads`, rows);
