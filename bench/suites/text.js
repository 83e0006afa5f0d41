// Text classification on 20 Newsgroups: whole processes, from raw files to test accuracy.
import { join } from 'node:path';
import { newsgroups, projectRoot } from '../../test/support/shared-data.js';
import { defaultRuns, measure, printTable, stemma, times } from '../measure.js';
import { cacheFolder, python, SCIKIT_LEARN, tribuo } from '../peers.js';

const { train, test } = newsgroups();
const ours = (...more) => stemma('train', train, '--test', test, '--json', ...more);
const recipe = (name) => ours('--config', join(projectRoot, `examples/newsgroups/${name}.json`));
const scikitLearn = python('bench/peers/text/scikit_learn.py', [SCIKIT_LEARN]);
const java = tribuo('bench/peers/text/Newsgroups.java', ['-Xmx8g']);

const figures = ({ seconds, megabytes, result }) => ({
  seconds: seconds.toFixed(2),
  MB: megabytes.toFixed(0),
  features: result.features,
  accuracy: result.metrics.accuracy.toFixed(3),
});

function compare(work, command, peerName, peerCommand, runs = defaultRuns) {
  const { own, peer } = measure({ own: command, peer: peerCommand }, runs);
  const ratios = {
    faster: times(peer.seconds / own.seconds),
    smaller: times(peer.megabytes / own.megabytes),
  };
  return [
    { work, by: 'Stemma', ...figures(own), ...ratios },
    { by: peerName, ...figures(peer) },
  ];
}

printTable('20 Newsgroups beside scikit-learn, and beside Tribuo (`bigram.json`: one run)', [
  ...compare('default: TF-IDF, linear SVM', ours(), 'scikit-learn', [...scikitLearn, train, test, '1']),
  ...compare('the same with `--ngram 2`', ours('--ngram', '2'), 'scikit-learn', [
    ...scikitLearn,
    train,
    test,
    '2',
  ]),
  ...compare('`unigram.json`', recipe('unigram'), 'Tribuo', [...java, train, test, '1']),
  ...compare('`bigram.json`', recipe('bigram'), 'Tribuo', [...java, train, test, '2'], 1),
]);

const others = measure(
  Object.fromEntries(['bow', 'tfidf', 'hash', 'trimmed'].map((name) => [name, recipe(name)])),
);
printTable(
  'The other recipes of examples/newsgroups',
  Object.entries(others).map(([name, run]) => ({ recipe: `\`${name}.json\``, ...figures(run) })),
);

const model = join(cacheFolder, 'newsgroups.stemma');
measure({ save: ours('--out', model) }, 1);
const short = measure(
  { node: [process.execPath, '-e', '0'], predict: stemma('predict', model, '--text', 'My graphics card') },
  21,
);
const long = measure(
  {
    read: [process.execPath, join(projectRoot, 'bench/peers/text/read-files.js'), train, test],
    train: ours(),
  },
  5,
);
const floor = (work, run, against, base) => ({
  work,
  seconds: run.seconds.toFixed(3),
  against,
  'its seconds': base.seconds.toFixed(3),
  ratio: times(run.seconds / base.seconds),
});
printTable('Distance from the floor (medians of 21 and 5 runs)', [
  floor('`stemma predict --text`', short.predict, '`node -e 0`', short.node),
  floor('the default run', long.train, 'only reading its files in Node', long.read),
]);

const small = join(cacheFolder, 'newsgroups-small.stemma');
const { result } = measure(
  { run: stemma('compress', model, '--out', small, '--test', test, '--json') },
  1,
).run;
printTable(
  'The default model, compressed',
  Object.entries({ before: result.original, after: result }).map(([name, { bytes, features, metrics }]) => ({
    model: name,
    bytes,
    features,
    accuracy: metrics.accuracy.toFixed(4),
  })),
);
