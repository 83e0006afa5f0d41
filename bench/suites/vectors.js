// Sparse dot and add beside mathjs and Tribuo, and the room that data vectors take.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Dataset, TokenPipeline } from '../../dist/index.js';
import { Random, SparseVector } from '../../dist/math/index.js';
import { DirectorySource } from '../../dist/node/index.js';
import { newsgroups, projectRoot } from '../../test/support/shared-data.js';
import { measure, median, printTable, times } from '../measure.js';
import { cacheFolder, npmPackages, tribuo } from '../peers.js';

const MATHJS = 'mathjs@15.3.0';

/** Writes vectors for the contenders, one to a line as `size=N index:value …`. */
function save(name, vectors) {
  const path = join(cacheFolder, `vectors-${name}.txt`);
  writeFileSync(path, vectors.join('\n'));
  return path;
}

async function wordCounts() {
  const pipeline = new TokenPipeline({ ngram: 1, termCounting: true });
  const data = await Dataset.from(new DirectorySource({ path: newsgroups().train }), pipeline);
  return Array.from({ length: data.size }, (_, post) => data.vector(post));
}

function randomVectors(count, size, nonZeros) {
  const random = new Random(42);
  return Array.from({ length: count }, () => {
    const indices = new Set();
    while (indices.size < nonZeros) indices.add(random.integer(size));
    return new SparseVector(
      size,
      [...indices],
      Array.from(indices, () => random.uniform()),
    );
  });
}

const node = (script, ...args) => [
  process.execPath,
  '--expose-gc',
  join(projectRoot, 'bench/peers/vectors', script),
  ...args,
];
const mathjs = npmPackages([MATHJS]);
const java = tribuo('bench/peers/vectors/SparseOperations.java');

/** Each contender warms up, then reports the nanoseconds per operation and a checksum of its results. */
function compare(workload, file) {
  const measured = measure({
    Stemma: node('stemma.js', file),
    mathjs: node('mathjs.js', file, mathjs),
    Tribuo: [...java, file],
  });
  return ['dot', 'add'].map((operation) => {
    const [ours, theirs, tribuos] = Object.entries(measured).map(([name, { result, results }]) => {
      const difference = result[operation].checksum / measured.Stemma.result[operation].checksum - 1;
      if (!(Math.abs(difference) < 1e-9)) throw new Error(`${name} and Stemma disagree on ${operation}.`);
      return median(results.map((run) => run[operation].nanoseconds));
    });
    const microseconds = (nanoseconds) => (nanoseconds / 1000).toFixed(2);
    return {
      Vectors: workload,
      Operation: operation,
      'Stemma, µs': microseconds(ours),
      'mathjs, µs': microseconds(theirs),
      'Tribuo, µs': microseconds(tribuos),
      'Speed-up over mathjs': times(theirs / ours),
      'Speed-up over Tribuo': times(tribuos / ours),
    };
  });
}

const counts = await wordCounts();
printTable(`Sparse vectors, warmed up, beside ${MATHJS.replace('@', ' ')} and Tribuo`, [
  ...compare(
    '2,000 posts of 20 Newsgroups',
    save('posts', counts.filter((_, row) => row % 5 === 0).slice(0, 2000)),
  ),
  ...compare('20 non-zeros in 1,000', save('short', randomVectors(5000, 1000, 20))),
  ...compare('10,000 non-zeros in 1,000,000', save('long', randomVectors(20, 1e6, 1e4))),
]);

const { result: room } = measure({ room: node('room.js', save('counts', counts)) }, 1).room;
const compareRoom = (what, { auto, plain }) => ({
  Counted: what,
  'AutoDataVector, MB': (auto / 2 ** 20).toFixed(1),
  'int32 with float64, MB': (plain / 2 ** 20).toFixed(1),
  Share: (auto / plain).toFixed(3),
});
printTable(`The word counts of ${counts.length} posts of 20 Newsgroups (one run)`, [
  compareRoom('indices and values', room.stored),
  compareRoom('all memory, with the objects of each post', room.retained),
]);
