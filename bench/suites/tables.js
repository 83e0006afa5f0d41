// From a mixed CSV file to a trained logistic regression, beside pandas with scikit-learn; and MNIST from IDX.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot, sharedData } from '../../test/support/shared-data.js';
import { customers } from '../data/customers.js';
import { measure, printTable, stemma, times } from '../measure.js';
import { python, SCIKIT_LEARN } from '../peers.js';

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
