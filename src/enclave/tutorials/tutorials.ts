// The five tutorials. Each is written once, and runs on any workbench.
import { formatCount, formatTable } from '../../core/text-table.js';
import { formatFigure } from '../../evaluate/evaluation.js';
import { GaussianAnomalySource, GaussianClusterSource } from '../../learn/generators/index.js';
import type { DataReport } from '../../workflow/inspect-data.js';
import type { TutorialData } from './tutorial-data.js';
import type { Trained, Workbench } from './workbench.js';

/** One thing that a tutorial has to show. */
export interface Step {
  readonly title: string;
  readonly text: string;
  /** For a model that was trained and evaluated. */
  readonly fingerprint?: string;
  readonly metrics?: Readonly<Record<string, number>>;
}

type Tutorial = <Handle>(bench: Workbench<Handle>, data: TutorialData) => AsyncGenerator<Step>;

const classification: Tutorial = async function* (bench, { iris }) {
  const [train, test] = [await bench.upload(iris.train), await bench.upload(iris.test)];
  const target = 'species';
  yield statistics('The training data', await bench.inspect(train, { target }));
  yield statistics('The test data', await bench.inspect(test, { target }));
  const learner = { type: 'linear-sgd', loss: 'log', optimiser: { type: 'adagrad', learningRate: 1 } };
  yield { title: 'The trainer', text: JSON.stringify((await bench.describe(learner)).config) };
  yield evaluated('Logistic regression', await bench.train(train, { target, learner }), test);
};

const regression: Tutorial = async function* (bench, { wine }) {
  const [train, test] = [await bench.upload(wine.train), await bench.upload(wine.test)];
  const options = { target: 'quality', task: 'regress' } as const;
  yield statistics('The training data', await bench.inspect(train, options));
  const learners = {
    'Linear regression by SGD': {
      type: 'linear-sgd',
      epochs: 10,
      optimiser: { type: 'sgd', learningRate: 0.01 },
    },
    'Linear regression by AdaGrad': { type: 'linear-sgd', epochs: 10, optimiser: 'adagrad' },
    'A CART tree': { type: 'cart', maxDepth: 6 },
  };
  for (const [title, learner] of Object.entries(learners))
    yield evaluated(title, await bench.train(train, { ...options, learner }), test);
};

const clustering: Tutorial = async function* (bench) {
  const train = await bench.upload(new GaussianClusterSource({ seed: 1 }));
  const test = await bench.upload(new GaussianClusterSource({ seed: 2 }));
  for (const clusters of [5, 20]) {
    const model = await bench.train(train, { learner: { type: 'k-means', clusters } });
    yield evaluated(`K-means with ${clusters} centroids`, model, test);
    if (clusters > 5) continue;
    const rows = (await model.centroids()).map(({ cluster, size, features }) => [
      `cluster ${cluster}`,
      `${size} examples`,
      ...features.toSorted((a, b) => (a.name < b.name ? -1 : 1)).map(({ value }) => formatFigure(value)),
    ]);
    yield { title: 'Its centroids', text: formatTable(rows) };
  }
};

const anomalyDetection: Tutorial = async function* (bench) {
  const train = await bench.upload(new GaussianAnomalySource({ examples: 2000, anomalyShare: 0, seed: 1 }));
  const test = await bench.upload(new GaussianAnomalySource({ examples: 2000, anomalyShare: 0.2, seed: 2 }));
  yield evaluated('A one-class SVM', await bench.train(train, { learner: 'one-class-svm' }), test);
};

const configuration: Tutorial = async function* (bench, { digits }) {
  const [train, test] = [await bench.upload(digits.train), await bench.upload(digits.test)];
  const trainer = {
    type: 'linear-sgd',
    loss: 'log',
    epochs: 2,
    optimiser: { type: 'adagrad', learningRate: 0.5 },
  };
  const first = await bench.train(train, { recipe: { task: 'classify', transformations: [], trainer } });
  yield evaluated('Logistic regression on raw pixels', first, test);

  const recipe = await first.recipe();
  yield { title: 'Its recipe, besides the source', text: JSON.stringify({ ...recipe, source: undefined }) };
  yield evaluated('Trained again from that recipe alone', await bench.retrain(recipe), test);
  const scaled = await bench.retrain({ ...recipe, transformations: ['linear-scaling'] });
  yield evaluated('With a transformation that scales each pixel to 0–1', scaled, test);
};

/** The tutorials by name. */
export const tutorials = {
  classification,
  regression,
  clustering,
  'anomaly detection': anomalyDetection,
  configuration,
};

async function evaluated<Handle>(title: string, model: Trained<Handle>, test: Handle): Promise<Step> {
  const evaluation = await model.evaluate(test);
  return { title, text: String(evaluation), fingerprint: model.fingerprint, metrics: evaluation.metrics };
}

function statistics(title: string, { examples, features, labels = [], targets = [] }: DataReport): Step {
  const outputs = [
    ...labels.map(({ label, count }) => `${label} ${count}`),
    ...targets.map(({ name, mean }) => `mean ${name} ${formatFigure(mean)}`),
  ];
  return { title, text: `${formatCount(examples)} examples, ${features} features; ${outputs.join(', ')}` };
}
