import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Dataset } from '../../../src/core/data/dataset.js';
import { BertFeaturizer, BertTokenFeature } from '../../../src/node/embeddings/index.js';
import { canEncode, cosine, hardTexts, MINILM, readJson, unpack } from '../../support/encoders.js';
import { projectRoot } from '../../support/shared-data.js';

// Recorded by bench/peers/embeddings/reference.py.
const python = readJson(join(projectRoot, 'test/fixtures/embeddings/minilm.json'));
const valuesOf = (vectors) => vectors.map(({ values }) => values);

describe.skipIf(!canEncode)('the real MiniLM', () => {
  const bert = new BertFeaturizer({ model: MINILM, pooling: 'cls-and-mean', normalize: false });

  test('keeps punctuation that is newer than the reference inside its word, as Python does', async () => {
    expect(await bert.tokenIds('a\u{10ed0}a')).toEqual([101, 100, 102]);
  });

  test.each(hardTexts)("gives Python's token ids and embeddings for $name", async ({ name, text }) => {
    const expected = python.texts[name];
    expect((await bert.tokenIds(text)).join(' ')).toBe(expected.ids);
    const [{ values }] = await bert.embed([text]);
    expect(cosine(values.slice(0, 384), unpack(expected.cls))).toBeGreaterThan(0.9999);
    expect(cosine(values.slice(384), unpack(expected.mean))).toBeGreaterThan(0.9999);
    expect(values[384]).toBeCloseTo(unpack(expected.mean)[0], 4);
  });

  test('gives a text the same bits in any batch, and on any number of threads', async () => {
    const texts = ['red', 'green', 'blue', 'black'].flatMap((colour) => [
      `A ${colour} car`,
      `The ${colour} house stood at the end of a long road.`,
    ]);
    const alone = bert.with({ batchSize: 1, session: { intraOpNumThreads: 1 } });
    const expected = valuesOf(await alone.embed(texts));
    expect(valuesOf(await bert.embed(texts))).toEqual(expected);
    expect(valuesOf(await bert.embed(texts.toReversed().slice(0, 5)))).toEqual(
      expected.toReversed().slice(0, 5),
    );
  });

  test("gives Python's vector for each word of a sentence", async () => {
    const sentences = await new BertTokenFeature({ model: MINILM }).embed(
      python.sentences.map(({ words }) => words),
    );
    for (const [sentence, { vectors }] of python.sentences.entries()) {
      const cosines = vectors.map((vector, word) => cosine(sentences[sentence][word].values, unpack(vector)));
      expect(Math.min(...cosines)).toBeGreaterThan(0.9999);
    }
  });

  test('refuses, before training, a maximum length that the encoder cannot take', async () => {
    const training = Dataset.from([{ input: 'short', output: 'a' }], bert.with({ maxLength: 513 }));
    await expect(training).rejects.toThrow(/fails on 513 tokens.*Lower maxLength/s);
  });
});
