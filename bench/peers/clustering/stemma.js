// node stemma.js IMAGES SETTINGS: clusters MNIST's pixels, and prints the time of the fits and their mean cost.
import { Dataset, KMeansTrainer, VectorFeaturizer } from '../../../dist/index.js';
import { openData } from '../../../dist/node/index.js';

const { clusters, fromFirstRows, maxIterations, seeds, threads } = JSON.parse(process.argv[3]);
const pixels = new VectorFeaturizer({ length: 784, digits: 3 });
const data = await Dataset.from(await openData(process.argv[2]), pixels, { task: 'cluster', threads });

const byName = ({ features }) => Object.fromEntries(features.map(({ name, value }) => [name, value]));
const centroids = fromFirstRows
  ? Array.from({ length: clusters }, (_, row) => byName(data.example(row)))
  : undefined;

/** The mean of ‖x - c‖² for the nearest centroid c of each row x. */
function costOf({ predictor }) {
  const distances = new Float64Array(clusters);
  let total = 0;
  for (let row = 0; row < data.size; row++) {
    predictor.score(data.examples.rows, row, distances);
    total += Math.min(...distances) ** 2;
  }
  return total / data.size;
}

let [seconds, cost] = [0, 0];
for (const seed of seeds) {
  const trainer = new KMeansTrainer({ clusters, centroids, restarts: 1, maxIterations, seed });
  const started = performance.now();
  const model = await trainer.train(data, { threads });
  seconds += (performance.now() - started) / 1000;
  cost += costOf(model);
}
console.log(JSON.stringify({ seconds: seconds / seeds.length, cost: cost / seeds.length }));
