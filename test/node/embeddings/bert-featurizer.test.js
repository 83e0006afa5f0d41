import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Run } from '../../../src/compute/run.js';
import { EncoderGraph } from '../../../src/interop/bert/encoder-graph.js';
import { BertFeaturizer, BertTokenFeature } from '../../../src/node/embeddings/index.js';
import { NewsPreprocessor } from '../../../src/text/index.js';
import { canEncode } from '../../support/encoders.js';
import { scratchFolder } from '../../support/scratch.js';
import { toyGraph, toyTokenizer, toyWeights, writeToyEncoder } from './toy-encoder.js';

const scratch = scratchFolder();
const model = writeToyEncoder(scratch, 'toy');
const toy = (options) => new BertFeaturizer({ model, normalize: false, ...options });
const embed = async (featurizer, ...texts) =>
  (await featurizer.embed(texts)).map(({ values }) => [...values]);

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

/** Watches the graph, and returns a function that gives the sizes of the batches since then. */
function watchBatches() {
  const run = vi.spyOn(EncoderGraph.prototype, 'run');
  return () => run.mock.calls.map(([batch]) => batch.length);
}

describe.skipIf(!canEncode)('embedding', () => {
  // "Badly" is [CLS] bad ##ly [SEP], or 1 5 6 2.
  test.each([
    ['mean', [3.5, 1]],
    ['cls', [1, 1]],
    ['cls-and-mean', [1, 1, 3.5, 1]],
  ])('pools by %s', async (pooling, expected) => {
    expect(await embed(toy({ pooling }), 'Badly')).toEqual([expected]);
  });

  test('scales to a length of 1 by default', async () => {
    const length = Math.sqrt(3.5 ** 2 + 1);
    expect(await embed(new BertFeaturizer({ model }), 'badly')).toEqual([[3.5 / length, 1 / length]]);
  });

  test('preprocesses, then cuts to the maximum length and keeps the closing token', async () => {
    const featurizer = toy({ maxLength: 8, preprocessors: [new NewsPreprocessor()] });
    const post = `From: bad\nSubject: fine\n\n${'good '.repeat(200_000)}`;
    expect(await featurizer.tokenIds(post)).toEqual([1, 7, 4, 4, 4, 4, 4, 2]);
  });

  test('gives zeros for an empty text when there are no special tokens', async () => {
    const bare = toy({ model: writeToyEncoder(scratch, 'bare', { framed: false }) });
    expect(await embed(bare, '', 'good')).toEqual([
      [0, 0],
      [4, 1],
    ]);
  });

  test('batches texts of one length, encodes a repeat once, and keeps the order', async () => {
    const featurizer = toy();
    await featurizer.embed([]);
    const batches = watchBatches();
    const means = await embed(featurizer, 'good good', 'a', 'bad good', 'good good', 'bad bad');
    expect(means.map(([mean]) => mean)).toEqual([2.75, 2, 3, 2.75, 3.25]);
    expect(batches()).toEqual([3, 1]);
  });

  test('keeps texts apart when the graph quantises a whole batch with one scale', async () => {
    const quantised = toy({ model: writeToyEncoder(scratch, 'quantised', { quantised: true }) });
    expect((await embed(quantised, 'a', 'awful'))[0]).toEqual((await embed(quantised, 'a'))[0]);
  });

  test('holds a prepared text until every caller has released it', async () => {
    const featurizer = toy({ prefix: 'toy' });
    const [first, second] = await Promise.all([1, 2].map(() => featurizer.prepare(['a', 7], new Run())));
    first();
    first();
    expect(featurizer.features('a')).toEqual([
      { name: 'toy=0', value: 2 },
      { name: 'toy=1', value: 1 },
    ]);
    expect(() => featurizer.features(7)).toThrow('The model takes text, and was given 7.');
    second();
    expect(() => featurizer.features('a')).toThrow(/runs asynchronously/);
  });

  test("one caller's abort does not fail another", async () => {
    const featurizer = toy();
    const aborted = featurizer.embed(['a'], { signal: AbortSignal.abort(new Error('enough')) });
    const other = embed(featurizer, 'a');
    await expect(aborted).rejects.toThrow('enough');
    expect(await other).toEqual([[2, 1]]);
  });

  test('gives each token the mean of its pieces, however long the sentence', async () => {
    const feature = new BertTokenFeature({ model, maxLength: 8, normalize: false });
    const words = Array.from(
      { length: 1000 },
      (_, word) => ['Badly', 'good', '\u200b', 'fine', 'a'][word % 5],
    );
    const [vectors, none] = await feature.embed([words, []]);
    expect(vectors.map(({ values }) => values[0])).toEqual(
      words.map((_, word) => [5.5, 4, 0, 7, 3][word % 5]),
    );
    expect(none).toEqual([]);
    await expect(feature.embed(['a text'])).rejects.toThrow(/lists of tokens/);
  });
});

describe.skipIf(!canEncode)('files', () => {
  const sha256 = (content) => createHash('sha256').update(content).digest('hex');

  test('takes a file with its tokenizer beside it, above it or anywhere', async () => {
    const nested = scratch.write('nested/onnx/model.onnx', toyGraph({ narrow: true, output: 'output_0' }));
    const tokenizer = scratch.write('nested/tokenizer.json', toyTokenizer());
    const alone = scratch.write('deep/alone/encoder.onnx', toyGraph());
    const places = [join(model, 'model.onnx'), nested, scratch.path('nested')].map((path) => ({
      model: path,
    }));
    for (const place of [...places, { model: alone, tokenizer }]) {
      expect(await embed(toy(place), 'a')).toEqual([[2, 1]]);
    }
    await expect(embed(toy({ model: alone }))).rejects.toThrow(/tokenizer\.json.*option "tokenizer"/);
  });

  test('pins the SHA-256 of both files, and refuses others', async () => {
    const pinned = await toy().pin(new Run());
    expect(pinned.toJSON()).toMatchObject({
      sha256: sha256(toyGraph()),
      tokenizerSha256: sha256(toyTokenizer()),
    });
    const other = pinned.with({ model: writeToyEncoder(scratch, 'other', { scale: 2 }) });
    await expect(embed(other)).rejects.toThrow(/different encoder/);
    const cased = pinned.with({ model: writeToyEncoder(scratch, 'cased', { lowercase: false }) });
    await expect(embed(cased)).rejects.toThrow(/different tokenizer/);
  });

  test('hashes the weights that lie beside a graph', async () => {
    const split = writeToyEncoder(scratch, 'split', { weightsFile: 'model.onnx.data' });
    scratch.write('split/model.onnx.data', toyWeights());
    const pinned = await toy({ model: split }).pin(new Run());
    expect(await embed(pinned, 'a')).toEqual([[2, 1]]);
    scratch.write('split/model.onnx.data', toyWeights(2));
    await expect(embed(pinned.with({}))).rejects.toThrow(/different encoder/);
  });

  test('finds an encoder that has moved through STEMMA_PRETRAINED', async () => {
    const moved = toy({ model: 'C:\\encoders\\toy' });
    await expect(embed(moved)).rejects.toThrow(/no such file.*STEMMA_PRETRAINED/);
    vi.stubEnv('STEMMA_PRETRAINED', scratch.path());
    expect(await embed(moved, 'a')).toEqual([[2, 1]]);
  });

  test.each([
    [
      'another kind of model',
      'model.onnx',
      toyGraph({ input: 'pixels' }),
      /"pixels", so it is not a text encoder/,
    ],
    ['a task head', 'model.onnx', toyGraph({ output: 'logits' }), /without a task head/],
    ['a fixed shape', 'model.onnx', toyGraph({ shape: [1, 128] }), /fixed shape \[1,128\]/],
    ['half a graph', 'model.onnx', toyGraph().subarray(0, 60), /cannot open it/],
    ['a vocabulary list', 'tokenizer.json', '[PAD]\n[UNK]\n', /not a usable tokenizer/],
    ['other JSON', 'tokenizer.json', '{"do_lower_case": true}', /not a usable tokenizer/],
  ])('names the file that holds %s', async (name, file, content, message) => {
    const folder = writeToyEncoder(scratch, name);
    writeFileSync(join(folder, file), content);
    const error = await embed(toy({ model: folder })).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: 'BAD_MODEL', place: { file: join(folder, file) } });
    expect(error.message).toMatch(message);
  });

  test('hands session options to the runtime, but none that write or load files', async () => {
    await expect(embed(toy({ session: { executionProviders: ['abacus'] } }))).rejects.toThrow(/abacus/);
    expect(() => toy({ session: { intraOpThreads: 1 } })).toThrow(/Did you mean "intraOpNumThreads"/);
    expect(() => toy({ session: { optimizedModelFilePath: 'x' } })).toThrow(/unsupported session option/);
    const executionProviders = [{ name: 'qnn', backendPath: 'x' }];
    expect(() => toy({ session: { executionProviders } })).toThrow(/backendPath: unsupported/);
  });
});

describe.skipIf(!canEncode)('the cache on disk', () => {
  const entriesIn = (folder) =>
    readdirSync(folder, { recursive: true })
      .map((name) => join(folder, name))
      .filter((path) => statSync(path).isFile());

  test('spares the encoder what it has seen, and mends a damaged entry', async () => {
    const cache = scratch.path('cache');
    const expected = await embed(toy({ cache }), 'good', 'bad');
    const again = toy({ cache });
    await again.embed([]);
    const batches = watchBatches();
    expect(await embed(again, 'good', 'bad')).toEqual(expected);
    expect(batches()).toEqual([]);
    const [entry] = entriesIn(cache);
    writeFileSync(entry, readFileSync(entry).subarray(0, -1));
    expect(await embed(again, 'good', 'bad')).toEqual(expected);
    await embed(again, 'good', 'bad');
    expect(batches()).toEqual([1]);
  });

  test('keeps apart all that changes an embedding', async () => {
    const text = 'Good bad '.repeat(5);
    const scaled = writeToyEncoder(scratch, 'scaled', { scale: 2 });
    const tokenizer = scratch.write('cased.json', toyTokenizer({ lowercase: false }));
    for (const change of [
      {},
      { pooling: 'cls' },
      { maxLength: 8 },
      { model: scaled },
      { tokenizer },
      { normalize: true },
    ]) {
      expect(await embed(toy({ ...change, cache: scratch.path('shared') }), text)).toEqual(
        await embed(toy(change), text),
      );
    }
  });

  test('is not made by prediction', async () => {
    await toy({ cache: scratch.path('elsewhere') }).prepare(['a'], new Run());
    expect(existsSync(scratch.path('elsewhere'))).toBe(false);
  });

  test('warns once and goes on if it cannot be written', async () => {
    const featurizer = toy({ cache: scratch.path('full') });
    await featurizer.embed([]);
    const folder = scratch.path('full', readdirSync(scratch.path('full'))[0]);
    rmSync(folder, { recursive: true });
    writeFileSync(folder, '');
    const notes = [];
    await featurizer.prepare(['a', 'good'], new Run({ onNote: ({ message }) => notes.push(message) }));
    expect(notes).toEqual([expect.stringMatching(/no longer being cached/)]);
    expect(featurizer.features('a')[0].value).toBe(2);
  });
});
