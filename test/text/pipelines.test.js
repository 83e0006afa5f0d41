import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { FeatureList } from '../../src/core/features/feature-sink.js';
import { NameTable } from '../../src/core/features/name-table.js';
import { RowWriter } from '../../src/core/features/row-writer.js';
import { WordEngine } from '../../src/core/features/word-engine.js';
import {
  CasingPreprocessor,
  CharacterPipeline,
  JoinedFeaturizer,
  NewsPreprocessor,
  TokenPipeline,
  UnicodePreprocessor,
  WhitespaceTokenizer,
} from '../../src/index.js';

const valuesOf = (pipeline, text) =>
  Object.fromEntries(pipeline.features(text).map(({ name, value }) => [name, value]));

describe('TokenPipeline', () => {
  it('counts n-grams as brute force does', () => {
    const words = fc.array(fc.constantFrom('a', 'bb', 'é', 'constructor', '7'), { maxLength: 30 });
    fc.assert(
      fc.property(words, fc.integer({ min: 1, max: 3 }), fc.boolean(), (tokens, ngram, termCounting) => {
        const expected = {};
        for (let n = 1; n <= ngram; n++) {
          for (let first = 0; first + n <= tokens.length; first++) {
            const name = `${n}-N=${tokens.slice(first, first + n).join('/')}`;
            expected[name] = termCounting ? (expected[name] ?? 0) + 1 : 1;
          }
        }
        expect(valuesOf(new TokenPipeline({ ngram, termCounting }), tokens.join(' '))).toEqual(expected);
      }),
    );
  });

  it.each(['TypeScript', 'WebAssembly'])(
    'writes the same rows in %s as by spelling each name',
    async (path) => {
      const word = fc.oneof(
        fc.constantFrom(
          'a',
          'a\0',
          'b/a',
          'abcdefghijklmn',
          'abcdefghijklmo',
          'abcdefghijklmno',
          'abcdefghijklmnop',
        ),
        fc.string({ unit: 'binary', maxLength: 20 }),
      );
      const texts = fc.array(
        fc.array(word, { maxLength: 700, size: '+1' }).map((words) => words.join(' ')),
        { maxLength: 4 },
      );
      const settings = fc.record({
        ngram: fc.integer({ min: 1, max: 3 }),
        termCounting: fc.boolean(),
        hashDimension: fc.constantFrom(undefined, 5, 2 ** 30),
      });
      await fc.assert(
        fc.asyncProperty(
          texts,
          fc.array(fc.tuple(fc.constantFrom('', 'title@', 'x'.repeat(300)), settings), {
            minLength: 1,
            maxLength: 3,
          }),
          async (inputs, columns) => {
            const engine = path === 'WebAssembly' ? await WordEngine.create() : undefined;
            const [writer, list] = [new RowWriter(new NameTable(), 'add', engine), new FeatureList()];
            for (const text of inputs) {
              for (const [prefix, options] of columns) {
                for (const sink of [writer, list]) {
                  sink.name.length = 0;
                  sink.name.append(prefix);
                  new TokenPipeline({ ...options, tokenizer: new WhitespaceTokenizer() }).featurize(
                    text,
                    sink,
                  );
                }
              }
              writer.endRow();
              const { indices, values } = writer.take();
              expect(
                Array.from(indices, (id, entry) => ({ name: writer.table.name(id), value: values[entry] })),
              ).toEqual(list.take());
            }
          },
        ),
      );
    },
  );

  it('counts alike in WebAssembly with more words than its cache holds, unknown words and a text too long for it', async () => {
    const words = (count, step) =>
      Array.from({ length: count }, (_, word) => `w${(word * step) % 90_001}`).join(' ');
    const training = [1, 2, 3, 7, 1].map((step) => words(30_000, step));
    const testing = [words(30_000, 11), words(100_000, 13), words(30_000, 11)];
    const pipeline = new TokenPipeline();
    const rowsBy = async (createEngine) => {
      const table = new NameTable();
      const rows = [];
      for (const [texts, unknownNames] of [
        [training, 'add'],
        [testing, 'drop'],
      ]) {
        const writer = new RowWriter(table, unknownNames, await createEngine());
        for (const text of texts) {
          pipeline.featurize(text, writer);
          writer.endRow();
        }
        const { indices, values } = writer.take();
        rows.push(indices.join(), values.join());
      }
      return rows;
    };
    expect(await rowsBy(WordEngine.create)).toEqual(await rowsBy(() => undefined));
  });

  it('has no stop words unless given some, which pass through its own steps', () => {
    expect(valuesOf(new TokenPipeline(), 'the a')).toEqual({ '1-N=the': 1, '1-N=a': 1 });
    const pipeline = new TokenPipeline({ stopWords: ["Isn't"], preprocessors: [new CasingPreprocessor()] });
    expect(valuesOf(pipeline, "It ISN'T so")).toEqual({ '1-N=it': 1, '1-N=so': 1 });
  });

  it('gives text that looks the same the same features', () => {
    expect(valuesOf(new TokenPipeline(), 've\u0301lib')).toEqual({ '1-N=v\u00e9lib': 1 });
  });

  it('hashes every n-gram into range, and loses no count', () => {
    const text = Array.from({ length: 5000 }, (_, word) => `w${word}`).join(' ');
    const features = new TokenPipeline({ ngram: 2, hashDimension: 7 }).features(text);
    expect(features.map(({ name }) => name).sort()).toEqual(
      [0, 1, 2, 3, 4, 5, 6].map((bucket) => `hash=${bucket}`),
    );
    expect(features.reduce((sum, { value }) => sum + value, 0)).toBe(9999);
  });

  it('refuses what is not text', () => {
    expect(() => new TokenPipeline().features(7)).toThrow('The model takes text, and was given 7.');
  });
});

it('joins the features of words and characters', () => {
  const parts = [new TokenPipeline(), new CharacterPipeline()];
  expect(valuesOf(new JoinedFeaturizer({ parts }), 'abc')).toEqual({
    ...valuesOf(parts[0], 'abc'),
    ...valuesOf(parts[1], 'abc'),
  });
});

it('keeps the subject and body of a post', () => {
  const news = new NewsPreprocessor();
  expect(news.process('From: a\r\nSubject: Hi\r\nLines: 2\r\n\r\nBody\n\nMore')).toBe('Hi\nBody\n\nMore');
  expect(news.process('No headers')).toBe('No headers');
  expect(news.process('First paragraph.\n\nSecond.')).toBe('First paragraph.\n\nSecond.');
});

it('normalises Unicode', () => {
  expect(new UnicodePreprocessor().process('ﬁＡ')).toBe('fiA');
  expect(new UnicodePreprocessor({ stripAccents: true }).process('vélib हिन्दी')).toBe('velib हिन्दी');
});
