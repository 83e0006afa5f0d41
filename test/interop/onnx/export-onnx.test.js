import { existsSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import * as stemma from '../../../src/index.js';
import { exportOnnx } from '../../../src/interop/index.js';
import { thresholdsFor } from '../../../src/interop/onnx/thresholds.js';
import { Random } from '../../../src/math/index.js';
import { saveModel } from '../../../src/node/index.js';
import { stemma as command } from '../../support/command.js';
import { checkOnnx, hasOnnxRuntime, hasPython, openExported, scoresOf } from '../../support/onnx.js';
import { scratchFolder } from '../../support/scratch.js';

const { Dataset, featureVector, train } = stemma;
const scratch = scratchFolder();
const random = new Random(1);
const pick = (items) => items[random.integer(items.length)];

/** Numbers with gaps and ties, categories with unseen ones, text, and targets that depend on them all. */
function makeRows(count, towns) {
  return Array.from({ length: count }, () => {
    const [size, change, town] = [
      random.integer(60) / 10,
      random.integer(2000) - 1000,
      random.integer(towns),
    ];
    const words = Array.from({ length: random.integer(9) }, () => pick(['old', 'new', 'big', 'dry', 'dark']));
    const age = random.uniform() < 0.2 ? null : random.integer(90);
    const worth = size + (town % 3) + (age === null ? 2 : age / 45) + change / 900 + words.indexOf('new') / 4;
    return {
      size,
      change,
      age,
      town: `town ${town}`,
      notes: words.join(' '),
      price: 1e5 * worth,
      rent: worth - size,
      band: worth < 4 ? '10' : worth < 6 ? '2' : '__proto__',
      sold: worth > 5 ? 'sí' : 'no',
      tags: ['always', size > 3 && 'large', age === null && 'unknown'].filter(Boolean).join(),
    };
  });
}
const [training, test] = [makeRows(500, 40), makeRows(300, 45)];

const number = new stemma.NumberFieldProcessor();
const fields = {
  size: number,
  change: number,
  age: number,
  town: new stemma.CategoryFieldProcessor(),
  notes: new stemma.TextFieldProcessor({ pipeline: new stemma.TokenPipeline({ termCounting: true }) }),
};
const [band, sold] = ['band', 'sold'].map((column) => new stemma.LabelResponseProcessor({ column }));
const [price, both] = [['price'], ['price', 'rent']].map(
  (columns) => new stemma.RegressionResponseProcessor({ columns }),
);
const tags = new stemma.MultiLabelResponseProcessor({ column: 'tags' });

const notes = { features: 'notes@.*' };
const scaled = [new stemma.ImputeTransformation(), new stemma.StandardiseTransformation()];
const everything = [
  new stemma.SublinearTransformation(notes),
  new stemma.IDFTransformation(notes),
  new stemma.L2NormTransformation(notes),
  new stemma.LogTransformation({ features: 'change@value' }),
  new stemma.BinningTransformation({ features: '(age|size)@value' }),
  new stemma.L2NormTransformation(),
  new stemma.ImputeTransformation(),
  new stemma.LinearScalingTransformation(),
];

const boosting = new stemma.GradientBoostingTrainer({ rounds: 20 });
const CASES = [
  ['logistic regression', band, new stemma.LinearSGDTrainer(), everything],
  ['an SVM', sold, new stemma.LinearSVMTrainer(), scaled],
  ['several labels', tags, new stemma.LinearSGDTrainer(), scaled],
  ['linear regression', both, new stemma.LinearSGDTrainer(), scaled],
  ['the lasso', price, new stemma.ElasticNetTrainer(), scaled],
  ['one tree', band, new stemma.CARTTrainer()],
  ['a tree that is only a leaf', price, new stemma.CARTTrainer({ minLeaf: 400 })],
  ['a forest of classifiers', band, new stemma.RandomForestTrainer({ trees: 7 })],
  ['a forest for two targets', both, new stemma.ExtraTreesTrainer({ trees: 5 })],
  ['boosting for two labels', sold, boosting],
  ['boosting for three labels', band, boosting, everything.slice(0, 5)],
  ['boosting for a large target', price, boosting],
  ['boosting for each label', tags, new stemma.OnePerLabelTrainer({ classifier: boosting })],
  ['an isolation forest', undefined, new stemma.IsolationForestTrainer({ trees: 10 }), scaled],
];

const models = new Map();
beforeAll(async () => {
  for (const [name, response, trainer, transformations = []] of CASES) {
    const options = { transformations, task: response?.task ?? 'anomaly', threads: 1 };
    const data = await Dataset.from(training, new stemma.RowProcessor({ fields, response }), options);
    models.set(name, await trainer.train(data, options));
  }
  models.set('a compressed SVM', stemma.compress(models.get('an SVM')));
});

/** Whether a tree tests a transformed value of a row so finely that float32 arithmetic may cross the threshold. */
function isOnThreshold(model, row) {
  const { featureColumns, columns, thresholds } = model.predictor.ensemble ?? {};
  if (!thresholds || model.space.transformers.length === 0) return false;
  const isNear = ({ index, value }) =>
    thresholds.some(
      (cut, split) => columns[split] === featureColumns[index] && Math.abs(value / cut - 1) < 1e-6,
    );
  return [...featureVector(model, row)].some(isNear);
}

describe.skipIf(!hasOnnxRuntime).each([64, 32])('in ONNX Runtime, with %i bits', (precision) => {
  it.each([...CASES.map(([name]) => name), 'a compressed SVM'])('%s gives our predictions', async (name) => {
    const model = models.get(name);
    const run = await openExported(exportOnnx(model, { precision }));
    const rows = precision === 64 ? test : test.filter((row) => !isOnThreshold(model, row));
    expect(rows.length).toBeGreaterThan(0.95 * test.length);
    const { labels, scores } = await run(
      rows.map((row) => featureVector(model, row, { transformed: false })),
    );
    const predictions = rows.map((row) => model.predict(row));
    const expected = predictions.flatMap((prediction) => scoresOf(model, prediction));
    const scale = precision === 32 ? Math.max(1, ...expected) : 1e-3;
    expect(scores).toHaveLength(expected.length);
    expect(Math.max(...expected.map((score, at) => Math.abs(score - scores[at])))).toBeLessThan(1e-5 * scale);
    if (model.task === 'classify') expect(labels).toEqual(predictions.map(({ label }) => label));
  });
});

it.skipIf(!hasPython)("passes onnx's checker, and holds names and provenance", () => {
  const paths = [64, 32].flatMap((precision) =>
    Array.from(models, ([name, model]) =>
      scratch.write(`${name} ${precision}.onnx`, exportOnnx(model, { precision })),
    ),
  );
  const [classifier, , , regressor] = checkOnnx(paths);
  const model = models.get('logistic regression');
  expect(classifier.outputs).toEqual(['label', 'probabilities']);
  expect(classifier.metadata).toEqual({
    'stemma.task': 'classify',
    'stemma.features': JSON.stringify([...model.features]),
    'stemma.labels': '["2","10","__proto__"]',
    'stemma.provenance': JSON.stringify(model.provenance),
    'stemma.fingerprint': model.fingerprint,
  });
  expect([regressor.outputs, regressor.metadata['stemma.targets']]).toEqual([['values'], '["price","rent"]']);
});

it('keeps short decimals on their side of a float32 threshold', () => {
  const values = Array.from({ length: 81 }, (_, step) => (step - 40) / 10);
  const middles = values.flatMap((low) => values.map((high) => (low + high) / 2));
  const narrowed = thresholdsFor({ real: 'float32' }, middles);
  const moved = middles.filter((middle, at) =>
    values.some((x) => x > middle !== Math.fround(x) > narrowed[at]),
  );
  expect(moved).toEqual([]);
});

it('names every part that it cannot export', async () => {
  class Halves extends stemma.Transformation {
    static definition = { type: 'halves', help: 'Halves each value.' };
    fit() {
      return {
        apply: (rows) => ({ ...rows, values: rows.values.map((value) => value / 2) }),
        save: () => ({ type: 'halved' }),
      };
    }
  }
  const options = { task: 'cluster', transformations: [...scaled, new Halves()] };
  const data = await Dataset.from(training, new stemma.RowProcessor({ fields }), options);
  const model = await new stemma.KMeansTrainer().train(data);
  expect(() => exportOnnx(model)).toThrow(
    /predictor "centroids" and its transformer "halved" cannot be exported/,
  );
  expect(() => exportOnnx(models.get('an SVM'), { precision: 16 })).toThrow('32 or 64, not 16');
});

it('exports from the command line, and writes nothing for a model that it cannot export', async () => {
  const [saved, graph] = [scratch.path('model.stemma'), scratch.path('model.onnx')];
  await saveModel(await train([{ tokens: ['a', 'b'], tags: ['X', 'Y'] }]), saved);
  expect(command(['export', saved, '--onnx', graph])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"crf"'),
  });
  expect(existsSync(graph)).toBe(false);
  await saveModel(models.get('an SVM'), saved);
  expect(command(['export', saved, '--onnx', graph, '--precision', '32'])).toMatchObject({
    status: 0,
    stdout: '',
  });
  expect(readFileSync(graph).equals(exportOnnx(models.get('an SVM'), { precision: 32 }))).toBe(true);
  expect(command(['export', saved]).status).toBe(2);
});
