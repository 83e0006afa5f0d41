import { describe, expect, it } from 'vitest';
import { continueTraining, evaluate, readModel, train, writeModel } from '../../../src/index.js';
import { DirectorySource, reproduce } from '../../../src/node/index.js';
import { examplesOf } from '../../conformance/scenarios.js';
import { stemma, stemmaJson } from '../../support/command.js';
import { scratchFolder } from '../../support/scratch.js';
import { hasSharedData, newsgroups } from '../../support/shared-data.js';
import { listening, topicTexts, writeClassFolders } from '../../support/texts.js';

const scratch = scratchFolder();
const without = (label, samples) => samples.filter(({ output }) => output !== label);
const only = (label, samples) => samples.filter(({ output }) => output === label);
const accuracy = async (model, data) => (await evaluate(model, data)).metrics.accuracy;

const earlier = without('food', topicTexts(300));
const later = only('food', topicTexts(150, 2));
const parent = await train(earlier);

it('learns a new label and new words, keeps the old ones, and leaves the parent as it was', async () => {
  const before = writeModel(parent);
  const { notes, options } = listening();
  const model = await continueTraining(readModel(before.slice()), later, options);
  expect(model.outputNames).toEqual(['food', 'space', 'sport']);
  expect([...model.features].slice(0, parent.features.size)).toEqual([...parent.features]);
  expect(model.predict('cheese soup').label).toBe('food');
  expect(await accuracy(model, topicTexts(150, 3))).toBeGreaterThan(0.97);
  expect(notes.join('\n')).toMatch(/New labels: "food".*no example of "space", "sport"/s);
  expect((await continueTraining(parent, later)).fingerprint).toBe(model.fingerprint);
  expect(writeModel(parent)).toEqual(before);
});

it.each(['classify', 'multi-label', 'regress'])(
  'starts a model to %s exactly where its parent is',
  async (task) => {
    const recipe = { featurizer: 'vector', transformations: ['standardise'] };
    const first = await train(examplesOf(task, 60), { task, recipe, learner: 'linear-sgd' });
    const settings = { epochs: 1, 'optimiser.learningRate': 1e-12 };
    const second = await continueTraining(first, examplesOf(task, 20, { seed: 2 }), { settings });
    for (const { input } of examplesOf(task, 5, { seed: 3 })) {
      const [before, after] = [first, second].map((model) => model.predict(input));
      for (const [name, value] of Object.entries(before.scores ?? before.values))
        expect((after.scores ?? after.values)[name]).toBeCloseTo(value, 3);
    }
  },
);

it('follows a relation that has changed', async () => {
  const line = (slope) => Array.from({ length: 200 }, (_, x) => ({ x: x / 7, y: 3 + (slope * x) / 7 }));
  const first = await train(line(2), { target: 'y', task: 'regress', learner: 'linear-sgd' });
  expect((await continueTraining(first, line(4))).predict({ x: 20 }).value).toBeCloseTo(83, 0);
});

it('records a line of any length, and retraces it', async () => {
  const settings = { epochs: 1 };
  const line = [parent];
  while (line.length < 200) line.unshift(await continueTraining(line[0], later.slice(0, 2), { settings }));
  const last = readModel(writeModel(line[0]));
  expect(last.provenance.ancestors.map(({ fingerprint }) => fingerprint)).toEqual(
    line.slice(1).map(({ fingerprint }) => fingerprint),
  );
  const data = later.slice(0, 2);
  expect((await reproduce(last, { data, from: line[1] })).reproduced).toBe(true);
  await expect(reproduce(last, { data })).rejects.toThrow('give that model as "from"');
  await expect(reproduce(last, { data, from: last })).rejects.toThrow('not an ancestor');
});

it('refuses other models, other learners, and options that the parent has settled', async () => {
  await expect(continueTraining(await train(earlier, { learner: 'cart' }), later)).rejects.toThrow(
    'Only a linear',
  );
  await expect(continueTraining(parent, later, { learner: 'svm' })).rejects.toThrow('only "linear-sgd"');
  await expect(continueTraining(parent, later, { ngram: 2 })).rejects.toThrow('has settled this');
  await expect(continueTraining(parent, [])).rejects.toThrow('no examples');
});

it('works on the command line, where the whole line is reproduced from its files', () => {
  const [first, second] = [scratch.path('first.stemma'), scratch.path('second.stemma')];
  stemmaJson(['train', writeClassFolders(scratch, 'earlier', earlier.slice(0, 40)), '--out', first]);
  const file = scratch.write(
    'later.csv',
    `label,text\n${later.map(({ input }) => `food,${input}\n`).join('')}`,
  );
  expect(stemmaJson(['train', file, '--from', first, '--out', second])[0].outputs).toHaveLength(3);
  expect(stemma(['reproduce', second]).stdout).toContain('Reproduced.');
});

describe.skipIf(!hasSharedData)('on 20 Newsgroups', () => {
  it('takes in a twentieth group alone without forgetting the others', async () => {
    const [training, test] = [[], []];
    for await (const sample of new DirectorySource({ path: newsgroups().train }).samples())
      (sample.input.length % 4 === 0 ? test : training).push(sample);
    const first = await train(without('rec.autos', training));
    const second = await continueTraining(first, only('rec.autos', training));
    const others = without('rec.autos', test);
    expect(await accuracy(second, only('rec.autos', test))).toBeGreaterThan(0.9);
    expect(await accuracy(second, others)).toBeGreaterThan((await accuracy(first, others)) - 0.08);
  });
});
