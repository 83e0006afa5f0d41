import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { tribuo } from '../../../bench/peers.js';
import {
  CRFParameters,
  crfParametersOf,
  Dataset,
  evaluate,
  featureVector,
  linearParametersOf,
  readModel,
  StemmaError,
  VectorFeaturizer,
  writeModel,
} from '../../../src/index.js';
import {
  importTribuo,
  readTribuoCRFParameters,
  writeTribuoCRFParameters,
} from '../../../src/interop/index.js';
import { DenseMatrix, DenseVector } from '../../../src/math/index.js';
import { importModel, openData } from '../../../src/node/index.js';
import { stemma, stemmaJson } from '../../support/command.js';
import { hasJava } from '../../support/java.js';
import { scratchFolder } from '../../support/scratch.js';
import { hasSharedData, sharedData } from '../../support/shared-data.js';

const scratch = scratchFolder();
const featurizer = new VectorFeaturizer();
const largestGap = (ours, theirs) =>
  Math.max(...Object.entries(theirs).map(([name, score]) => Math.abs(ours[name] - score)));

describe.skipIf(!hasJava || !hasSharedData)('models that Tribuo 4.3.2 trains', () => {
  const parameters = new CRFParameters([
    DenseVector.from([1, -2]),
    DenseMatrix.from([
      [0.1, 0, 3],
      [4, 5, -6],
    ]),
    DenseMatrix.from([
      [7, 8],
      [9, 0],
    ]),
  ]);
  const file = (name) => scratch.path(`${name}.tribuo`);
  const recorded = (name) =>
    readFileSync(scratch.path(`${name}.jsonl`), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));

  beforeAll(() => {
    scratch.write('ours.parameters', writeTribuoCRFParameters(parameters));
    const [java, ...args] = tribuo('test/interop/tribuo/TrainModels.java', ['-XX:TieredStopAtLevel=1']);
    execFileSync(java, [...args, sharedData(), scratch.path(), '300']);
  });

  function expectRecorded(predictions, name) {
    const theirs = recorded(name);
    expect(predictions).toHaveLength(theirs.length);
    theirs.forEach(({ label, labels, scores, values }, row) => {
      const ours = predictions[row];
      expect([ours.label, ours.labels?.toSorted()]).toEqual([label, labels?.sort()]);
      expect(
        largestGap(ours.scores ?? ours.values ?? { 'DIM-0': ours.value }, scores ?? values),
      ).toBeLessThan(1e-9);
    });
  }

  it.each(['iris', 'iris-rda', 'iris-scaled', 'titanic', 'heart', 'sms', 'wine', 'wine-three', 'yeast'])(
    "%s gives Tribuo's predictions on Tribuo's features, after saving too",
    async (name) => {
      const model = readModel(writeModel(await importModel(file(name), { featurizer })));
      expectRecorded(
        recorded(name).map(({ features }) => model.predict(features)),
        name,
      );
    },
  );

  it.each([
    ['iris', 'uci/bezdekIris.data', ['--header', 'sepalLength,sepalWidth,petalLength,petalWidth,species']],
    ['titanic', 'tables/titanic-train.csv', []],
    ['heart', 'libsvm/heart_scale', []],
    ['wine-three', 'uci/winequality-red.csv', []],
  ])("%s gives Tribuo's predictions on the raw file, from the command line", (name, data, flags) => {
    stemmaJson(['import', file(name), '--out', scratch.path('model.stemma')]);
    expectRecorded(stemmaJson(['predict', scratch.path('model.stemma'), sharedData(data), ...flags]), name);
  });

  it('are evaluated on raw files, with the target from their provenance', async () => {
    const metricsOf = async (name, path) =>
      (await evaluate(await importModel(file(name)), await openData(sharedData(path)))).metrics;
    const lines = (path) => readFileSync(sharedData(path), 'utf8').trim().split('\n');
    const classes = lines('libsvm/heart_scale').map((line) => line.slice(0, 2));
    const right = recorded('heart').filter(({ label }, row) => label === classes[row]);
    expect((await metricsOf('heart', 'libsvm/heart_scale')).accuracy).toBe(right.length / classes.length);
    const qualities = lines('uci/winequality-red.csv')
      .slice(1)
      .map((line) => Number(line.split(';').at(-1)));
    const error = recorded('wine').reduce(
      (sum, { values }, row) => sum + Math.abs(values['DIM-0'] - qualities[row]),
      0,
    );
    expect((await metricsOf('wine', 'uci/winequality-red.csv')).mae).toBeCloseTo(error / qualities.length, 9);
  });

  it("keep a hinge loss's labels and margins", async () => {
    const model = await importModel(file('iris-hinge'));
    const { weights, biases } = linearParametersOf(model);
    for (const { features, label, scores } of recorded('iris-hinge')) {
      const margins = weights.leftMultiply(featureVector(model, features)).add(biases);
      expect(model.predict(features).label).toBe(label);
      expect(
        margins.l1Distance(DenseVector.from(model.outputNames.map((name) => scores[name]))),
      ).toBeLessThan(1e-9);
    }
  });

  it("give a CRF's tags and marginals", async () => {
    const model = readModel(writeModel(await importModel(file('chunks'), { task: 'tag' })));
    const sentences = recorded('chunks');
    expect(sentences.map(({ features }) => model.predict(features).tags)).toEqual(
      sentences.map(({ tags }) => tags),
    );
    const data = await Dataset.like(
      model,
      sentences.map(({ features }) => ({ input: features })),
    );
    const crf = crfParametersOf(model);
    const gaps = sentences.flatMap(({ marginals }, sentence) =>
      crf
        .predictMarginals(data.tokenVectors(sentence))
        .map((ours, token) =>
          ours.l1Distance(DenseVector.from(model.outputNames.map((tag) => marginals[token][tag]))),
        ),
    );
    expect(Math.max(...gaps)).toBeLessThan(1e-9);
  });

  it('tag and evaluate JSON Lines of features from the command line', () => {
    const data = scratch.write(
      'tagged.jsonl',
      recorded('chunks')
        .map(({ features, tags }) => JSON.stringify({ tokens: tags, tags, features }))
        .join('\n'),
    );
    stemmaJson(['import', file('chunks'), '--out', scratch.path('crf.stemma')]);
    expect(stemmaJson(['evaluate', scratch.path('crf.stemma'), data])[0].metrics).toMatchObject({
      accuracy: 1,
      spanF1: 1,
    });
    expect(stemma(['predict', scratch.path('crf.stemma'), '--text', 'Hello']).stderr).toContain(
      'features of each token',
    );
  });

  it('say what their files lack', async () => {
    await expect(importModel(file('hashed'))).rejects.toThrow('HashedFeatureMap');
    const notes = [];
    await importModel(file('iris-scaled'), { onNote: (note) => notes.push(note) });
    expect(JSON.stringify(notes)).toContain('does not hold the fitted transformations');
  });

  it('and Tribuo reads our CRF parameters, and writes them back byte for byte', () => {
    const theirs = readFileSync(scratch.path('theirs.parameters'));
    expect(theirs.equals(writeTribuoCRFParameters(parameters))).toBe(true);
    expect(readTribuoCRFParameters(theirs).get().map(String)).toEqual(parameters.get().map(String));
  });
});

describe.skipIf(!hasSharedData)('files written by Tribuo 4.3.1', () => {
  const bytesOf = (name) => readFileSync(sharedData('tribuo/serialized', `${name}-431.tribuo`));
  const MODELS = [
    ['Classification/SGD/lin-clf', 'classify', 'LinearSGDTrainer'],
    ['Regression/SGD/lin-reg', 'regress', 'LinearSGDTrainer'],
    ['MultiLabel/SGD/lin-ml', 'multi-label', 'LinearSGDTrainer'],
    ['Classification/SGD/crf', 'tag', 'CRFTrainer'],
  ];

  it.each(MODELS)('%s loads', async (name, task, trainer) => {
    const model = await importTribuo(bytesOf(name));
    expect(model.provenance).toMatchObject({
      task,
      trainer: { type: 'tribuo', trainer },
      imported: { 'tribuo-version': '4.3.1' },
    });
    const input = { [model.features.name(0)]: 1 };
    expect(model.predict(task === 'tag' ? [input] : input)).not.toHaveProperty('noKnownFeatures');
  });

  it('keep their provenance as a tree of typed values', async () => {
    const { provenance } = await importTribuo(bytesOf('Classification/SGD/lin-clf'));
    expect(provenance).toMatchObject({ trainedAt: '2023-07-13T00:43:11.914Z', data: { examples: 12 } });
    expect(provenance.imported).toMatchObject({
      trainer: {
        epochs: 10,
        shuffle: true,
        optimiser: { 'class-name': 'org.tribuo.math.optimisers.AdaGrad', epsilon: 0.1 },
      },
      dataset: { transformations: [], datasource: { description: 'TrainingData' } },
    });
  });

  it.each([
    ['Classification/SGD/fm-clf', 'FMClassificationModel'],
    ['Classification/LibLinear/liblinear-clf', 'LibLinearClassificationModel'],
    ['Core/transformed-model', 'TransformedModel'],
    ['Core/mutable-dataset', 'MutableDataset'],
  ])('%s is named in the error', async (name, kind) => {
    await expect(importTribuo(bytesOf(name))).rejects.toMatchObject({
      code: 'UNSUPPORTED',
      message: expect.stringContaining(kind),
    });
  });

  it('are refused wherever they are cut off', async () => {
    const bytes = bytesOf(MODELS[0][0]);
    for (let length = 0; length < bytes.length; length += 97)
      await expect(importTribuo(bytes.subarray(0, length))).rejects.toThrow(StemmaError);
  });
});

it.each([
  ["Java's own serialisation", [0xac, 0xed, 0, 5]],
  ['gzip', [0x1f, 0x8b, 8]],
  ['not a valid Tribuo model', new TextEncoder().encode('LABEL##some text')],
])('says that a file is %s', async (message, bytes) => {
  await expect(importTribuo(Uint8Array.from(bytes))).rejects.toThrow(message);
});
