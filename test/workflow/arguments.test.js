import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { suggest } from '../../src/core/suggest.js';
import * as stemma from '../../src/index.js';
import { loadModel, openData, reproduce, saveModel } from '../../src/node/index.js';
import { scratchFolder } from '../support/scratch.js';
import { topicTexts } from '../support/texts.js';

const { Dataset, IDFTransformation, TokenPipeline, train } = stemma;
const scratch = scratchFolder();
const texts = topicTexts(12);
const pending = train(texts);
const dataset = await Dataset.from(texts, new TokenPipeline());
const table = scratch.write('table.csv', 'a,b\n1,x\n2,y\n');

it.each(
  Object.entries({
    train: () => train(openData(table)),
    evaluate: () => stemma.evaluate(pending, texts),
    explain: () => stemma.explain(pending, 'a'),
    compress: () => stemma.compress(pending),
    continueTraining: () => stemma.continueTraining(pending, texts),
    predictStream: () => stemma.predictStream(pending, ['a']).next(),
    topFeatures: () => stemma.topFeatures(pending),
    redactProvenance: () => stemma.redactProvenance(pending),
    evaluationReport: () => stemma.evaluationReport(pending),
    explanationReport: () => stemma.explanationReport(pending),
    reproduce: () => reproduce(pending),
    saveModel: () => saveModel(pending, scratch.path('never')),
  }),
)('%s says that a promise needs await', async (_, call) => {
  await expect(async () => call()).rejects.toMatchObject({
    code: 'BAD_ARGUMENT',
    message: expect.stringContaining('needs "await"'),
  });
});

it.each([
  [() => train(['a', 'b'], ['x', 'y']), 'not inputs and outputs apart'],
  [() => train(texts, 'label'), 'the options must be an object, not "label"'],
  [() => train(texts, { maxDepth: 3 }), 'The options of the learner go in "settings"'],
  [() => train(dataset), 'A Dataset is featurized already'],
  [() => openData(table, { delimeter: ';' }), 'Did you mean "delimiter"?'],
  [() => openData(new URL('postgres://ada:secret@localhost/shop')), /not a URL of postgres:\.$/],
  [() => dataset.split(0.5), 'the options must be an object'],
  [() => dataset.split({ testSize: 0.5 }), 'split.testSize: unknown option'],
  [() => dataset.transform(new IDFTransformation()), 'transform takes a list'],
  [() => dataset.transform([IDFTransformation]), 'expected a transformation, not a function'],
])('refuses %s', async (call, message) => {
  await expect(async () => call()).rejects.toThrow(message);
});

it('takes the URL of a file wherever it takes a path', async () => {
  const [model, url] = [await pending, pathToFileURL(scratch.path('my model.stemma'))];
  await saveModel(model, url);
  expect((await loadModel(url)).fingerprint).toBe(model.fingerprint);
  expect((await openData(pathToFileURL(table))).options.path).toBe(table);
});

it.each([
  ['tema', ['plan', 'team'], 'Did you mean "team"?'],
  ['depth', ['rounds', 'maxDepth'], 'Did you mean "maxDepth"?'],
  ['regression', ['classify', 'regress'], 'Did you mean "regress"?'],
  ['z', ['a', 'b'], 'Choose from "a", "b".'],
  ['share', ['sampleShare', 'featureShare'], 'Choose from "sampleShare", "featureShare".'],
])('answers the unknown name %s', (name, choices, advice) => {
  expect(suggest(name, choices)).toBe(advice);
});
