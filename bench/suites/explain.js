// LIME for text beside Python's lime on 20 Newsgroups, and the size of a browser bundle that only predicts.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LIMEText, train } from '../../dist/index.js';
import { DirectorySource, saveModel } from '../../dist/node/index.js';
import { predictingBundle } from '../../test/support/bundle.js';
import { newsgroups, projectRoot } from '../../test/support/shared-data.js';
import { measure, median, printTable, times } from '../measure.js';
import { cacheFolder, python, SCIKIT_LEARN } from '../peers.js';

const TIMED_POSTS = 7;
const JUDGED_POSTS = 50;
const DELETED_WORDS = 5;

const lime = python('bench/peers/lime/explain.py', [SCIKIT_LEARN, 'lime==0.2.0.1']);
const runLime = (...args) => measure({ lime: [...lime, ...args] }, 1).lime.result;
const mean = (numbers) => numbers.reduce((sum, number) => sum + number) / numbers.length;

function save(name, value) {
  const path = join(cacheFolder, `explain-${name}.json`);
  writeFileSync(path, JSON.stringify(value));
  return path;
}

/** Each side explains the posts in a new process, so its first explanation is cold, and the median is of them all. */
async function compareSpeed(model, ngram, postsPath) {
  const modelPath = join(cacheFolder, 'explain-timed.stemma');
  await saveModel(model, modelPath);
  const stemma = [process.execPath, join(projectRoot, 'bench/peers/lime/stemma.js'), modelPath, postsPath];
  const name = ngram === 1 ? 'words' : 'words and bigrams';
  const { theirs, ...ours } = measure({
    [name]: stemma,
    ...(ngram === 1 && { "words, passed as a user's own classifier": [...stemma, 'own'] }),
    theirs: [...lime, 'speed', newsgroups().train, postsPath, String(ngram)],
  });
  const typical = ({ results }) => median(results.map(({ seconds }) => median(seconds)));
  const first = ({ results }) => median(results.map(({ seconds }) => seconds[0]));
  const milliseconds = (seconds) => `${Math.round(1000 * seconds)} ms`;
  return Object.entries(ours).map(([work, own]) => ({
    'TF-IDF model of': work,
    'Stemma, all 20 labels': milliseconds(typical(own)),
    'lime and scikit-learn, 1 label': milliseconds(typical(theirs)),
    faster: times(typical(theirs) / typical(own)),
    'on the first post alone': times(first(theirs) / first(own)),
  }));
}

/** How far the predicted label's probability falls without the first few words, each a list of places. */
function dropWithout(model, post, words) {
  const characters = post.split('');
  for (const { start, end } of words.slice(0, DELETED_WORDS).flat()) characters.fill(' ', start, end);
  const { label, probability } = model.predict(post);
  return probability - model.predict(characters.join('')).scores[label];
}

/** What lime picks, given a copy of the model in NumPy that is checked to give the same probabilities. */
function peerWords(model, posts) {
  const copy = {
    words: Array.from(model.features, (name) => name.replace('1-N=', '')),
    idf: [...model.space.transformers.find(({ factors }) => factors).factors],
    weights: [...model.predictor.weights],
    biases: [...model.predictor.biases],
  };
  const picks = runLime('words', save('model', copy), save('judged', posts));
  const agrees = (post, at) => Math.abs(model.predict(post).probability - picks.probabilities[at]) < 1e-6;
  if (!posts.every(agrees)) throw new Error('The copy of the model in Python gives other probabilities.');
  return picks;
}

async function compareDeletion(model, all) {
  // In lower case, since lime would otherwise keep apart spellings that the model does not.
  const step = Math.floor(all.length / JUDGED_POSTS);
  const posts = Array.from({ length: JUDGED_POSTS }, (_, next) => all[next * step].toLowerCase());
  const picks = peerWords(model, posts);
  const rows = [];
  for (const [mode, name] of Object.entries({
    positions: 'a word at one position',
    grouped: 'all occurrences of a word',
  })) {
    const ours = [];
    for (const post of posts) {
      const { features } = await new LIMEText({ groupWords: mode === 'grouped' }).explain(model, post);
      const words = features.filter(({ weight }) => weight > 0).map((word) => word.occurrences ?? [word]);
      ours.push(dropWithout(model, post, words));
    }
    const theirs = posts.map((post, at) => dropWithout(model, post, picks[mode][at]));
    const count = (sign) => ours.filter((drop, at) => Math.sign(drop - theirs[at]) === sign).length;
    rows.push({
      'a feature is': name,
      Stemma: mean(ours).toFixed(4),
      lime: mean(theirs).toFixed(4),
      'posts better / equal / worse': [1, 0, -1].map(count).join(' / '),
    });
  }
  printTable(
    `Mean fall in probability without the top ${DELETED_WORDS} words, on ${JUDGED_POSTS} posts`,
    rows,
  );
}

const training = new DirectorySource({ path: newsgroups().train });
const models = { 1: await train(training), 2: await train(training, { ngram: 2 }) };
const posts = [];
for await (const { input } of new DirectorySource({ path: newsgroups().test }).samples()) posts.push(input);

const middle = (posts.length - TIMED_POSTS) >> 1;
const timed = save(
  'timed',
  posts.toSorted((a, b) => a.length - b.length).slice(middle, middle + TIMED_POSTS),
);
printTable(`LIME with 5,000 samples: the median of ${TIMED_POSTS} posts of median length`, [
  ...(await compareSpeed(models[1], 1, timed)),
  ...(await compareSpeed(models[2], 2, timed)),
]);
await compareDeletion(models[1], posts);
const bundles = [];
for (const reader of ['readLinearModel', 'readModel']) {
  const { gzippedBytes } = await predictingBundle(reader);
  bundles.push({ by: `\`${reader}\``, 'minified and gzipped': `${(gzippedBytes / 1000).toFixed(1)} kB` });
}
printTable('A browser bundle that loads a model and predicts', bundles);
