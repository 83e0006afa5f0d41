// From a mixed CSV file to a trained logistic regression, beside pandas with scikit-learn; and MNIST from IDX.
import { appendFileSync, existsSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../dist/math/index.js';
import { projectRoot, sharedData } from '../../test/support/shared-data.js';
import { measure, printTable, stemma, times } from '../measure.js';
import { cacheFolder, python, SCIKIT_LEARN } from '../peers.js';

const HEADER = 'id,age,income,balance,visits,score,tenure,plan,region,city,device,active,joined,churned\n';
const PLANS = ['free', 'basic', 'pro', 'enterprise'];
const REGIONS = ['north', 'south', 'east', 'west', 'central', '"coast, islands"'];
const DEVICES = ['phone', 'tablet', 'laptop', 'desktop', 'tv', ''];

/** A customer whose leaving follows a logistic model of most of the columns. */
function customer(id, random) {
  const below = (count) => random.integer(count);
  const [age, income, visits, score] = [18 + below(60), 20_000 + below(90_000), below(200), random.uniform()];
  const [plan, region, city, active, day] = [below(4), below(6), below(200), below(2), below(3650)];
  const logit =
    (age - 48) / 20 - (income - 65_000) / 3e4 + 3 * score - plan + Math.sin(city) - active + day / 3650;
  return [
    id,
    below(20) === 0 ? '' : age,
    below(50) === 0 ? 'NA' : income,
    (random.uniform() * 20_000 - 5000).toFixed(2),
    visits,
    score.toFixed(4),
    below(120),
    PLANS[plan],
    REGIONS[region],
    `city-${city}`,
    DEVICES[below(6)],
    active === 1,
    new Date(Date.UTC(2015, 0, 1 + day)).toISOString().slice(0, 10),
    random.uniform() < 1 / (1 + Math.exp(-logit)) ? 'yes' : 'no',
  ].join(',');
}

function customers(rows, seed) {
  const path = join(cacheFolder, `customers-${rows}-${seed}.csv`);
  if (existsSync(path)) return path;
  const random = new Random(seed);
  writeFileSync(`${path}.part`, HEADER);
  for (let first = 1; first <= rows; first += 10_000) {
    const lines = Array.from({ length: 10_000 }, (_, row) => customer(first + row, random));
    appendFileSync(`${path}.part`, `${lines.join('\n')}\n`);
  }
  renameSync(`${path}.part`, path);
  return path;
}

const [million, tenth, test] = [customers(1_000_000, 1), customers(100_000, 1), customers(20_000, 2)];
const peer = python('bench/peers/tables/logistic.py', [SCIKIT_LEARN, 'pandas==3.1.2']);
const training = (path) => ['train', path, '--target', 'churned', '--learner', 'linear-sgd', '--json'];
const ours = (path) => stemma(...training(path), '--test', test);

const results = measure({
  Stemma: ours(million),
  'pandas, LogisticRegression': [...peer, 'lbfgs', million, test],
  'pandas, SGDClassifier (5 epochs)': [...peer, 'sgd', million, test],
  'Stemma, estimating its quality in place of a test': stemma(...training(million)),
  'Stemma, a tenth of the rows': ours(tenth),
});
const { Stemma: whole } = results;
printTable(
  `One million mixed rows (${Math.round(statSync(million).size / 1e6)} MB of CSV) to logistic regression`,
  Object.entries(results).map(([name, { seconds, megabytes, result }]) => ({
    '': name,
    seconds: seconds.toFixed(2),
    'peak MB': megabytes.toFixed(0),
    'test accuracy': result.metrics.accuracy.toFixed(4),
    "time over Stemma's": times(seconds / whole.seconds),
    "memory over Stemma's": times(megabytes / whole.megabytes),
  })),
);
const part = results['Stemma, a tenth of the rows'];
console.log(
  `\nTen times the rows take ${times(whole.seconds / part.seconds)} the time and ${times(whole.megabytes / part.megabytes)} the memory.`,
);

const images = (set) => sharedData('mnist', `${set}-images-idx3-ubyte.gz`);
const recipe = join(projectRoot, 'examples/mnist/recipe.json');
const { mnist } = measure({
  mnist: stemma('train', images('train'), '--config', recipe, '--test', images('t10k'), '--json'),
});
printTable('MNIST from gzipped IDX, scaled, logistic regression', [
  {
    seconds: mnist.seconds.toFixed(2),
    'peak MB': mnist.megabytes.toFixed(0),
    'test accuracy': mnist.result.metrics.accuracy.toFixed(4),
  },
]);
