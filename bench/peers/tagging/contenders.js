// Stemma, CRFsuite and Tribuo on one task. Each contender gives a row of figures.
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { microAverage } from '../../../dist/evaluate/counts.js';
import { SpanTally } from '../../../dist/evaluate/tagging-spans.js';
import { StandardTokenFeatures } from '../../../dist/sequence/index.js';
import { findSpans } from '../../../dist/sequence/spans.js';
import { parseTag } from '../../../dist/sequence/tag-scheme.js';
import { projectRoot, sharedData } from '../../../test/support/shared-data.js';
import { defaultRuns, measure, median, printTable, stemma, times } from '../../measure.js';
import { cacheFolder, python, tribuo } from '../../peers.js';
import { readSentences } from './sentences.js';

const recipe = join(projectRoot, 'examples/tagging/chunking.json');
const conll2000 = { train: sharedData('conll2000/train.txt.gz'), test: sharedData('conll2000/test.txt.gz') };

/** Each task has Stemma's flags, and the same features as templates for the peers. */
export const tasks = {
  templates: {
    ...conll2000,
    title: 'CoNLL-2000 chunking with 19 word and part-of-speech templates',
    flags: ['--config', recipe],
    templates: JSON.parse(readFileSync(recipe, 'utf8')).featurizer.features[0].templates,
  },
  chunks: {
    ...conll2000,
    title: 'CoNLL-2000 chunking with the default features',
    flags: [],
    templates: new StandardTokenFeatures({ columns: ['2'] }).templates(),
  },
  names: {
    train: sharedData('conll2002/esp.train.gz'),
    test: sharedData('conll2002/esp.testb.gz'),
    title: 'CoNLL-2002 Spanish names from words alone, with the default features',
    flags: ['--columns', '1'],
    templates: new StandardTokenFeatures().templates(),
  },
};

const [ourModel, crfsuiteModel, tribuoModel] = ['stemma', 'crfsuite', 'tribuo'].map((name) =>
  join(cacheFolder, `tagger.${name}`),
);
const run = (command) => measure({ command }, 1).command;

function figures(by, modelPath, { megabytes, result }, more) {
  return { by, megabytes, ...result, modelBytes: statSync(modelPath).size, ...more };
}

function ours({ train, test, flags }) {
  const whole = run(stemma('train', train, '--test', test, '--out', ourModel, '--json', ...flags));
  const tagging = run([process.execPath, join(projectRoot, 'bench/peers/tagging/stemma.js'), ourModel, test]);
  const { spanF1 } = whole.result.metrics;
  return figures('Stemma', ourModel, whole, { trainingSeconds: whole.seconds, spanF1, ...tagging.result });
}

export const perceptron = (task) => crfsuite(task, 'ap');
export const lbfgs = (task) => crfsuite(task, 'lbfgs');

function crfsuite({ train, test, templates }, algorithm) {
  const script = python('bench/peers/tagging/crfsuite.py', ['python-crfsuite==0.9.12', 'seqeval==1.2.2']);
  const name = algorithm === 'ap' ? 'averaged perceptron' : 'L-BFGS';
  return figures(
    `CRFsuite, ${name}`,
    crfsuiteModel,
    run([...script, algorithm, JSON.stringify(templates), train, test, crfsuiteModel]),
  );
}

/** Tribuo scores only tokens, so its spans are counted here. */
export function tribuoCrf({ train, test, templates }) {
  const measured = run([
    ...tribuo('bench/peers/tagging/Chunking.java', ['-Xmx8g']),
    train,
    test,
    tribuoModel,
    ...templates,
  ]);
  const spansOf = (tags) => findSpans(tags.map((tag) => parseTag(tag, 'iob2')));
  const tally = new SpanTally();
  for (const [sentence, columns] of readSentences(test).entries())
    tally.add(spansOf(columns.at(-1)), spansOf(measured.result.tags[sentence]));
  return figures('Tribuo, AdaGrad', tribuoModel, measured, { spanF1: microAverage(tally.types).f1 });
}

function medianRow(rows) {
  const keys = ['trainingSeconds', 'taggingSeconds', 'megabytes'];
  return { ...rows[0], ...Object.fromEntries(keys.map((key) => [key, median(rows.map((row) => row[key]))])) };
}

/** Prints Stemma's figures on a task beside those of peers. It takes turns with the `quick`, and the `slow` run once. */
export function printBeside(task, { quick = [], slow = [] }) {
  const rounds = Array.from({ length: defaultRuns }, () =>
    [ours, ...quick].map((contender) => contender(task)),
  );
  const [own, ...peers] = rounds[0].map((_, position) => medianRow(rounds.map((round) => round[position])));
  peers.push(...slow.map((contender) => contender(task)));
  const ratio = (row, key) => (row === own ? '' : times(row[key] / own[key]));
  printTable(
    `${task.title} (Stemma's whole run against each peer's training alone)`,
    [own, ...peers].map((row) => ({
      by: row.by,
      'span F1': row.spanF1.toFixed(4),
      seconds: row.trainingSeconds.toFixed(2),
      'Stemma is faster': ratio(row, 'trainingSeconds'),
      'tagging, seconds': row.taggingSeconds.toFixed(3),
      'Stemma tags faster': ratio(row, 'taggingSeconds'),
      'peak MB': row.megabytes.toFixed(0),
      'model MB': (row.modelBytes / 2 ** 20).toFixed(1),
    })),
  );
}
