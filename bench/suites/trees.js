// Boosting and random forests at equal settings and threads. Only training is timed, on a table in memory.
// The first fit of a process pays for starting threads and, in Stemma, for compiling its code. So in the short
// cases every library fits three times, and the first and the last fit are both shown.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { projectRoot } from '../../test/support/shared-data.js';
import { defaultRuns, measure, median, printTable, times } from '../measure.js';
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

// scikit-learn's forests split between any two values. So do Stemma's when there is a bin for each value, which
// the default of 1,024 bins gives to every column of Adult but fnlwgt. The million rows have too many for that.
const exact = { maxBins: 65_535 };
const short = { fits: 3, runs: Math.max(defaultRuns, 5) };
const long = { fits: 1, runs: defaultRuns };

// Each contender is its name, its command and any settings of its own. The others are compared with the first.
const stemma = (name, settings) => [name, commands.Stemma, settings];
const library = (name) => [name, commands[name]];
const boosters = ['Stemma', 'scikit-learn', 'LightGBM'].map(library);
const works = [
  { work: 'Boosting, Adult', table: 'adult', settings: boosting, contenders: boosters, ...short },
  { work: 'Boosting, a million rows', table: 'million', settings: boosting, contenders: boosters, ...long },
  {
    work: 'Forest of 100, Adult',
    table: 'adult',
    settings: forest(100),
    contenders: [
      stemma('Stemma, exact splits', exact),
      library('scikit-learn'),
      stemma('Stemma, 1,024 bins'),
    ],
    ...short,
  },
  {
    work: 'Forest of 8, a million rows',
    table: 'million',
    settings: forest(8),
    contenders: [stemma('Stemma, 65,535 bins', exact), library('scikit-learn'), stemma('Stemma, 1,024 bins')],
    ...long,
  },
  {
    // ml-random-forest's time grows with the square of the rows, and it has one thread.
    work: 'Forest of 20, 1,000 rows of Adult, one thread',
    table: 'adult-start',
    settings: { ...forest(20), threads: 1 },
    contenders: ['Stemma', 'scikit-learn', 'ml-random-forest'].map(library),
    ...short,
  },
];

function compare({ work, table, settings, contenders, fits, runs }) {
  const commandOf = ([name, command, own]) => [
    name,
    [...command, tablePath(table), JSON.stringify({ threads, fits, ...settings, ...own })],
  ];
  const measured = Object.entries(measure(Object.fromEntries(contenders.map(commandOf)), runs));
  const [[, ours]] = measured;
  const secondsOf = ({ results }, fit) => median(results.map(({ seconds }) => seconds.at(fit)));
  return measured.map(([name, own]) => {
    const refitted = own.result.seconds.length > 1;
    return {
      work: own === ours ? work : '',
      library: name,
      'first fit, s': secondsOf(own, 0).toFixed(3),
      "over Stemma's": times(secondsOf(own, 0) / secondsOf(ours, 0)),
      'third fit, s': refitted ? secondsOf(own, -1).toFixed(3) : '',
      "over Stemma's third": refitted ? times(secondsOf(own, -1) / secondsOf(ours, -1)) : '',
      'test accuracy': own.result.accuracy.toFixed(4),
      'test AUC': own.result.auc.toFixed(4),
    };
  });
}

printTable(
  `Training trees on ${threads} threads (medians of ${short.runs} runs on Adult, ${long.runs} on a million rows)`,
  works.flatMap(compare),
);
