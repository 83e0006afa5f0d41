import { describe, expect, it } from 'vitest';
import {
  compareProvenance,
  Dataset,
  evaluate,
  formatProvenance,
  hashProvenance,
  IDFTransformation,
  LinearSGDTrainer,
  readModel,
  redactProvenance,
  TokenPipeline,
  train,
  writeModel,
} from '../../src/index.js';
import { DirectorySource, reproduce } from '../../src/node/index.js';
import { scratchFolder } from '../support/scratch.js';
import { topicTexts, writeClassFolders } from '../support/texts.js';

const scratch = scratchFolder();
const texts = topicTexts(30);
const source = new DirectorySource({ path: writeClassFolders(scratch, 'private-name', texts) });
const model = await train(source);

it('prints as a tree', () => {
  expect(formatProvenance(model.provenance)).toContain('├─ trainer: linear-svm\n│  ├─ cost: 1\n');
});

it('lists differences by path', async () => {
  const other = await train(source, { ngram: 2, learner: 'naive-bayes' });
  const differences = compareProvenance(model.provenance, {
    ...other.provenance,
    trainedAt: model.provenance.trainedAt,
  });
  expect(differences.map(({ path }) => path)).toEqual(['featurizer.ngram', 'trainer']);
  expect(differences[0]).toMatchObject({ first: 1, second: 2 });
});

it('is recorded for evaluations', async () => {
  const { provenance } = await evaluate(model, source, { threads: 1 });
  expect([provenance.model.fingerprint, provenance.data]).toEqual([model.fingerprint, model.provenance.data]);
});

it('is redacted to a hash, and the model stays the same', async () => {
  const bytes = writeModel(redactProvenance(model));
  for (const secret of ['private-name', model.provenance.data.sha256, model.provenance.trainedAt])
    expect(Buffer.from(bytes).includes(secret)).toBe(false);
  const shared = readModel(bytes);
  expect(shared.provenance.data.source.provenanceSha256).toBe(hashProvenance(model.provenance));
  expect([shared.fingerprint, shared.predict('rocket')]).toEqual([
    model.fingerprint,
    model.predict('rocket'),
  ]);
  await expect(reproduce(shared)).rejects.toThrow('its provenance was redacted');
});

describe('reproduce', () => {
  const idf = [new IDFTransformation()];

  it.each([
    ['split and then transformed', (data) => data.split({ seed: 3 }).train.transform(idf)],
    ['transformed and then split', (data) => data.transform(idf).split({ seed: 3 }).train],
  ])('replays data that was %s', async (_name, prepare) => {
    const original = await new LinearSGDTrainer().train(
      prepare(await Dataset.from(source, new TokenPipeline())),
    );
    expect(await reproduce(readModel(writeModel(original)))).toMatchObject({
      reproduced: true,
      differences: [],
    });
  });

  it('needs data that was in memory again, and sees if it has changed', async () => {
    const original = await train(texts);
    await expect(reproduce(original)).rejects.toThrow('Give it again');
    expect((await reproduce(original, { data: texts })).reproduced).toBe(true);
    const { reproduced, differences } = await reproduce(original, { data: texts.slice(1) });
    expect([reproduced, differences.map(({ path }) => path)]).toEqual([
      false,
      ['data.sha256', 'data.examples'],
    ]);
  });
});
