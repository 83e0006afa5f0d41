import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Dataset, RowProcessor, TextFieldProcessor, TokenFeaturizer, train } from '../../../src/index.js';
import {
  loadModel,
  loadRecipe,
  saveModel,
  WordVectorFeaturizer,
  WordVectorTokenFeature,
} from '../../../src/node/index.js';
import { stemma, stemmaJson } from '../../support/command.js';
import { canEncode, MINILM } from '../../support/encoders.js';
import { scratchFolder } from '../../support/scratch.js';
import { projectRoot } from '../../support/shared-data.js';
import { toyGraph, writeToyEncoder } from './toy-encoder.js';

const scratch = scratchFolder();
const example = (name) => join(projectRoot, 'examples/embeddings', `${name}.json`);

async function savedAndLoaded(model) {
  await saveModel(model, scratch.path('model.stemma'));
  return loadModel(scratch.path('model.stemma'));
}

describe.skipIf(!canEncode)('the example recipes, with the real MiniLM', () => {
  const tickets = [
    { input: 'My card was declined', output: 'billing' },
    { input: 'Please refund the last invoice', output: 'billing' },
    { input: 'You charged me twice, twice!', output: 'billing' },
    { input: 'The app crashes on start', output: 'technical' },
    { input: 'Server error when uploading', output: 'technical' },
    { input: 'The screen freezes', output: 'technical' },
  ];
  // They share no word with the training data, so only their meaning can place them.
  const unseen = ['payment receipt', 'software bug'];

  test.each(['minilm', 'minilm-tfidf'])('%s learns by meaning, and survives saving', async (name) => {
    const model = await train(tickets, { recipe: await loadRecipe(example(name)) });
    const predictions = await model.predictAll(unseen);
    expect(predictions.map(({ label }) => label)).toEqual(['billing', 'technical']);
    expect(await (await savedAndLoaded(model)).predictAll(unseen)).toEqual(predictions);
    expect(statSync(scratch.path('model.stemma')).size).toBeLessThan(30_000);
    const { featurizer } = model.provenance;
    expect(featurizer.parts?.[0] ?? featurizer).toMatchObject({
      model: MINILM,
      sha256: '759c3cd2b7fe7e93933ad23c4c9181b7396442a2ed746ec7c1d46192c469c46e',
    });
  });

  test('minilm-tfidf gives each part a length of 1', async () => {
    const { featurizer, transformations } = await loadRecipe(example('minilm-tfidf'));
    for (const { features } of await Dataset.from(tickets, featurizer, { transformations })) {
      const lengthOf = (prefix) =>
        Math.hypot(...features.filter(({ name }) => name.startsWith(prefix)).map(({ value }) => value));
      expect([lengthOf('bert='), lengthOf('1-N=')]).toEqual([expect.closeTo(1, 6), expect.closeTo(1, 6)]);
    }
  });

  test('minilm-column embeds a column, which may be empty', async () => {
    const rows = tickets.map(({ input, output }) => ({ subject: input, plan: 'pro', team: output }));
    const model = await train(rows, { recipe: await loadRecipe(example('minilm-column')) });
    const loaded = await savedAndLoaded(model);
    expect(loaded.features.size).toBe(385);
    const predictions = await loaded.predictAll(
      [...unseen, null, 42].map((subject) => ({ subject, plan: 'pro' })),
    );
    expect(predictions.map(({ label }) => label)).toEqual([
      'billing',
      'technical',
      expect.any(String),
      expect.any(String),
    ]);
  });

  test('minilm-tagger tells unseen places from unseen foods', async () => {
    const sentence = (tag) => (word) => ({ tokens: ['i', 'love', word], tags: ['O', 'O', tag] });
    const sentences = [
      ...['paris', 'tokyo', 'berlin', 'lima', 'cairo', 'oslo'].map(sentence('B-CITY')),
      ...['pizza', 'rice', 'apples', 'cheese', 'soup', 'beans'].map(sentence('B-FOOD')),
    ];
    const model = await train(sentences, { recipe: await loadRecipe(example('minilm-tagger')) });
    const texts = ['madrid', 'bread', 'moscow', 'pasta'].map((word) => `i love ${word}`);
    const predictions = await (await savedAndLoaded(model)).predictAll(texts);
    expect(predictions.map(({ tags }) => tags[2])).toEqual(['B-CITY', 'B-FOOD', 'B-CITY', 'B-FOOD']);
  });
});

test.skipIf(!canEncode)(
  'the command trains with an encoder, refuses another, and inspects without any',
  () => {
    const recipe = { featurizer: { type: 'bert', model: writeToyEncoder(scratch, 'toy'), normalize: false } };
    const data = scratch.write('toy.txt', 'low##good\nlow##a good\nhigh##awful\nhigh##fine awful\n');
    const path = scratch.path('toy.stemma');
    const config = scratch.write('toy.json', JSON.stringify(recipe));
    const [{ fingerprint }] = stemmaJson(['train', data, '--config', config, '--out', path]);
    expect(stemmaJson(['predict', path, '--text', 'awful awful'])[0].label).toBe('high');
    scratch.write('toy/model.onnx', toyGraph({ scale: 2 }));
    expect(stemma(['predict', path, '--text', 'awful'])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/different encoder/),
    });
    rmSync(scratch.path('toy'), { recursive: true });
    expect(stemmaJson(['inspect', path])[0].fingerprint).toBe(fingerprint);
  },
);

describe('word vectors', () => {
  const VECTORS = 'cat 1 0\nkitten 3 4\ncar -1 0\ntruck -4 3\n';
  const path = scratch.write('vectors.txt', VECTORS);
  const examples = [
    { input: 'A cat', output: 'pet' },
    { input: 'A car', output: 'vehicle' },
  ];
  const trainWith = (file) =>
    train(examples, { recipe: { featurizer: new WordVectorFeaturizer({ path: file }) } });

  test('give the mean of known words, of length 1 unless asked otherwise', async () => {
    const featurizer = new WordVectorFeaturizer({ path, normalize: false });
    const means = await featurizer.embed(['Cat, kitten and dog!', 'dog']);
    expect(means.map(({ values }) => [...values])).toEqual([
      [2, 2],
      [0, 0],
    ]);
    const [scaled] = await featurizer.with({ normalize: true }).embed(['kitten']);
    expect([...scaled.values]).toEqual([0.6, 0.8]);
  });

  test('predict synchronously, also after loading', async () => {
    const model = await trainWith(path);
    const loaded = await savedAndLoaded(model);
    expect(loaded.predict('kitten')).toEqual(model.predict('kitten'));
    expect(['kitten', 'truck'].map((text) => loaded.predict(text).label)).toEqual(['pet', 'vehicle']);
  });

  test('count by content and not by path, and a changed file is refused', async () => {
    const model = await trainWith(scratch.write('copy.txt', VECTORS));
    expect(model.fingerprint).toBe((await trainWith(path)).fingerprint);
    scratch.write('copy.txt', VECTORS.replace('3', '2'));
    await expect(savedAndLoaded(model)).rejects.toThrow(
      /copy\.txt: This is a different file of word vectors/,
    );
  });

  test('work in a column and in a tagger', async () => {
    const pipeline = new WordVectorFeaturizer({ path });
    const rows = new RowProcessor({ fields: { note: new TextFieldProcessor({ pipeline }) } });
    const [row] = await Dataset.from([{ note: 'kitten' }], rows);
    expect(row.features).toEqual([
      { name: 'note@vector=0', value: 0.6 },
      { name: 'note@vector=1', value: 0.8 },
    ]);
    const featurizer = new TokenFeaturizer({ features: [new WordVectorTokenFeature({ path })] });
    const sentences = [
      ['cat', 'B-PET'],
      ['car', 'O'],
    ].map(([word, tag]) => ({ tokens: [word], tags: [tag] }));
    const tagger = await savedAndLoaded(await train(sentences, { recipe: { featurizer } }));
    expect(['Kitten', 'truck'].map((text) => tagger.predict(text).tags[0])).toEqual(['B-PET', 'O']);
  });

  test('work from the command line with the example recipe', () => {
    const options = { cwd: scratch.path() };
    scratch.write('things.txt', 'pet##cat\nvehicle##car\n');
    stemmaJson(
      ['train', 'things.txt', '--config', example('word-vectors'), '--out', 'things.stemma'],
      options,
    );
    expect(stemmaJson(['predict', 'things.stemma', '--text', 'truck'], options)[0].label).toBe('vehicle');
  });
});
