// MiniLM beside Python, the gain from batching, and reading word vectors beside Gensim.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../dist/math/index.js';
import { MINILM } from '../../test/support/encoders.js';
import { newsgroups, projectRoot, sharedData } from '../../test/support/shared-data.js';
import { measure, median, printTable, times } from '../measure.js';
import { agreement, PYTHON_PACKAGES, pythonRecord } from '../peers/embeddings/agreement.js';
import { cacheFolder, python } from '../peers.js';

const node = (script, ...args) => [
  process.execPath,
  join(projectRoot, 'bench/peers/embeddings', script),
  ...args,
];

function messages(count) {
  const lines = readFileSync(sharedData('uci/SMSSpamCollection'), 'utf8').split('\n');
  return [...new Set(lines.map((line) => line.split('\t')[1]))].slice(0, count);
}

/** The first posts of each group, without their headers. */
function posts(perGroup) {
  const { train } = newsgroups();
  const paths = readdirSync(train).flatMap((group) =>
    readdirSync(join(train, group))
      .slice(0, perGroup)
      .map((post) => join(train, group, post)),
  );
  return paths.map((path) => readFileSync(path, 'latin1').replace(/^.*?\n\n/s, ''));
}

function batching(name, texts) {
  const file = join(cacheFolder, 'embeddings-texts.json');
  writeFileSync(file, JSON.stringify(texts));
  const measured = measure({
    batched: node('embed.js', MINILM, file, 'batched'),
    single: node('embed.js', MINILM, file, 'single'),
    peer: [...python('bench/peers/embeddings/embed.py', PYTHON_PACKAGES), MINILM, file],
  });
  const [batched, single, peer] = Object.values(measured).map(({ results }) =>
    median(results.map(({ seconds }) => seconds)),
  );
  return {
    Texts: `${texts.length.toLocaleString('en')} ${name}`,
    'Batched, s': batched.toFixed(2),
    'One at a time, s': single.toFixed(2),
    Gain: times(single / batched),
    'Python in padded batches, s': peer.toFixed(2),
    'Python / Stemma': times(peer / batched),
  };
}

function wordVectors(words, dimension) {
  const random = new Random(42);
  const numbers = () =>
    Array.from({ length: dimension }, () => (random.uniform() - 0.5).toFixed(4)).join(' ');
  const lines = Array.from({ length: words }, (_, word) => `w${word} ${numbers()}\n`);
  const file = join(cacheFolder, 'embeddings-words.vec');
  writeFileSync(file, `${words} ${dimension}\n${lines.join('')}`);
  const text = `w0 w7 w7 unknown w${words - 1}`;
  const measured = measure({
    Stemma: node('word-vectors.js', file, text),
    'Gensim 4.4.0': [...python('bench/peers/embeddings/word_vectors.py', ['gensim==4.4.0']), file, text],
  });
  const ours = measured.Stemma;
  return Object.entries(measured).map(([Reader, { seconds, megabytes, result }]) => ({
    Reader,
    Seconds: seconds.toFixed(2),
    "Time / Stemma's": times(seconds / ours.seconds),
    MB: Math.round(megabytes),
    'Greatest difference in a mean': Math.max(
      ...result.mean.map((value, axis) => Math.abs(value - ours.result.mean[axis])),
    ).toExponential(0),
  }));
}

printTable('MiniLM beside Python', [
  await agreement(MINILM, 'tokenizers and ONNX Runtime', pythonRecord(MINILM)),
]);
printTable('Embedding with MiniLM, once it is loaded', [
  batching('text messages', messages(1000)),
  batching('posts', posts(10)),
]);
printTable('Reading 100,000 generated word vectors of 300 numbers, whole process', wordVectors(100_000, 300));
