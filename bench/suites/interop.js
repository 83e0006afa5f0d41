// How closely exported models agree with Stemma on whole test sets, and imported ones with Tribuo.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Reading } from '../../dist/core/data/reading.js';
import { crfParametersOf, Dataset, featureVector, train, VectorFeaturizer } from '../../dist/index.js';
import { exportOnnx } from '../../dist/interop/index.js';
import { importModel, openData } from '../../dist/node/index.js';
import { checkOnnx, openExported, scoresOf } from '../../test/support/onnx.js';
import { newsgroups, sharedData } from '../../test/support/shared-data.js';
import { printTable } from '../measure.js';
import { cacheFolder, tribuo } from '../peers.js';

const folder = join(cacheFolder, 'interop');
mkdirSync(folder, { recursive: true });

/** The largest of some differences. A NaN among them shows. */
const largest = (gaps) => gaps.reduce((most, gap) => Math.max(most, Math.abs(gap)), 0).toExponential(0);

async function samplesOf(path, options) {
  const samples = [];
  for await (const batch of (await openData(path, options)).read(new Reading())) samples.push(...batch);
  return samples;
}

/** Every fifth row is for testing. */
async function split(name) {
  const samples = await samplesOf(sharedData(name));
  return [samples.filter((_, row) => row % 5 !== 0), samples.filter((_, row) => row % 5 === 0)];
}

async function agreement(model, inputs, precision) {
  const bytes = exportOnnx(model, { precision });
  writeFileSync(join(folder, 'model.onnx'), bytes);
  checkOnnx([join(folder, 'model.onnx')]);
  const run = await openExported(bytes);
  const size = Math.ceil(2 ** 21 / model.features.size);
  const gaps = [];
  let otherLabels = 0;
  for (let first = 0; first < inputs.length; first += size) {
    const batch = inputs.slice(first, first + size);
    const { labels, scores } = await run(
      batch.map((input) => featureVector(model, input, { transformed: false })),
    );
    const ours = batch.map((input) => model.predict(input));
    for (const [at, score] of ours.flatMap((one) => scoresOf(model, one)).entries())
      gaps.push(score - scores[at]);
    otherLabels += ours.filter(({ label }, row) => label !== labels?.[row]).length;
  }
  return {
    [`Largest difference, float${precision}`]: largest(gaps),
    [`Other labels, float${precision}`]: otherLabels,
  };
}

const header =
  'age,work,weight,education,years,marital,job,role,race,sex,gain,loss,hours,country,income'.split(',');
const pair = (paths, options) => Promise.all(paths.map((path) => samplesOf(path, options)));
const EXPORTS = [
  ['20 Newsgroups', () => pair(Object.values(newsgroups())), {}, ['linear-svm']],
  ['SMS Spam', () => split('uci/SMSSpamCollection'), {}, ['naive-bayes', 'random-forest']],
  [
    'Adult',
    () =>
      pair(
        ['data', 'test'].map((part) => sharedData(`uci/adult.${part}.gz`)),
        { header },
      ),
    { target: 'income' },
    ['linear-sgd', 'gradient-boosting', 'random-forest'],
  ],
  [
    'Titanic',
    () => split('tables/titanic-train.csv'),
    { target: 'Survived' },
    ['linear-svm', 'cart', 'gradient-boosting'],
  ],
  [
    'Wine quality',
    () => split('uci/winequality-red.csv'),
    { target: 'quality', task: 'regress' },
    ['lasso', 'gradient-boosting', 'extra-trees'],
  ],
  [
    'Yeast',
    () => pair(['train', 'test'].map((part) => sharedData(`libsvm/yeast_${part}.svm.gz`))),
    { task: 'multi-label' },
    ['linear-sgd'],
  ],
];

const exported = [];
for (const [name, read, options, learners] of EXPORTS) {
  const [training, test] = await read();
  const inputs = test.map(({ input }) => input);
  for (const learner of learners) {
    const model = await train(training, { ...options, learner });
    const figures = { ...(await agreement(model, inputs, 64)), ...(await agreement(model, inputs, 32)) };
    exported.push({ Data: name, Learner: learner, 'Test examples': inputs.length, ...figures });
  }
}
printTable("Exported models in ONNX Runtime beside Stemma, after passing onnx's checker", exported);

const [java, ...args] = tribuo('test/interop/tribuo/TrainModels.java');
execFileSync(java, [...args, sharedData(), folder, '100000']);
const recorded = (name) =>
  readFileSync(join(folder, `${name}.jsonl`), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

async function linearAgreement(name, title) {
  const model = await importModel(join(folder, `${name}.tribuo`), { featurizer: new VectorFeaturizer() });
  const pairs = recorded(name).map((theirs) => [model.predict(theirs.features), theirs]);
  const gaps = pairs.flatMap(([ours, { scores, values }]) =>
    scoresOf(model, ours).map((score, at) => score - (scores ?? values)[model.outputNames[at]]),
  );
  const decision = ({ label, labels }) => String(label ?? labels?.toSorted());
  const others = pairs.filter(([ours, theirs]) => decision(ours) !== decision(theirs)).length;
  return {
    Model: title,
    Predictions: pairs.length,
    'Largest difference': largest(gaps),
    'Other labels': others,
  };
}

async function crfAgreement() {
  const model = await importModel(join(folder, 'chunks.tribuo'));
  const sentences = recorded('chunks');
  const data = await Dataset.like(
    model,
    sentences.map(({ features }) => ({ input: features })),
  );
  const parameters = crfParametersOf(model);
  const gaps = sentences.flatMap(({ marginals }, sentence) =>
    parameters
      .predictMarginals(data.tokenVectors(sentence))
      .flatMap((ours, token) => model.outputNames.map((tag, id) => ours.get(id) - marginals[token][tag])),
  );
  const agrees = sentences.flatMap(({ features, tags }) =>
    model.predict(features).tags.map((tag, token) => tag === tags[token]),
  );
  const others = agrees.filter((same) => !same).length;
  return {
    Model: 'CRF, CoNLL-2000',
    Predictions: agrees.length,
    'Largest difference': largest(gaps),
    'Other labels': others,
  };
}

printTable('Models trained by Tribuo 4.3.2, in Stemma beside Tribuo', [
  await linearAgreement('iris', 'Logistic regression, Iris'),
  await linearAgreement('titanic', 'Logistic regression, Titanic'),
  await linearAgreement('sms', 'Logistic regression, SMS Spam'),
  await linearAgreement('wine-three', 'Regression of three targets, wine'),
  await linearAgreement('yeast', 'Multi-label, yeast'),
  await crfAgreement(),
]);
