import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  PatternTokenizer,
  UniversalTokenizer,
  WhitespaceTokenizer,
  WordBreakTokenizer,
} from '../../src/index.js';

const spans = (tokenizer, text) =>
  tokenizer
    .tokenize(text)
    .map(({ text, start, end }) => `${text}[${start},${end}]`)
    .join(' ');
const universal = new UniversalTokenizer();

describe('UniversalTokenizer', () => {
  it('gives overlapping characters and pairs for Chinese', () => {
    expect(spans(universal, '非常感')).toBe('非[0,1] 非常[0,2] 常[1,2] 常感[1,3] 感[2,3]');
    expect(universal.tokenize('非常').map(({ type }) => type)).toEqual(['word', 'ngram', 'word']);
  });

  it('pairs characters across a line end, but not across a space', () => {
    expect(spans(universal, '非\r\n常')).toBe('非[0,1] 非常[0,4] 常[3,4]');
    expect(universal.split('非 常')).toEqual(['非', '常']);
  });

  it('switches characters and pairs off', () => {
    expect(universal.with({ generateUnigrams: false }).split('非常感 谢')).toEqual(['非常', '常感', '谢']);
    expect(universal.with({ generateNgrams: false }).split('非常感')).toEqual(['非', '常', '感']);
  });

  it('takes a run of kana for a word, or on request cuts it like Han', () => {
    expect(universal.split('ログを開く').join(' ')).toBe('ログを 開 く');
    expect(universal.with({ kanaNgrams: true }).split('PCを開く・ログ').join(' ')).toBe(
      'PC を を開 開 開く く ロ ログ グ',
    );
  });

  it('gives punctuation on request', () => {
    expect(universal.split("Isn't it, a?")).toEqual(['Isn', 't', 'it', 'a']);
    expect(
      universal
        .with({ punctuation: true })
        .tokenize('a, b')
        .map(({ text, type }) => [text, type]),
    ).toEqual([
      ['a', 'word'],
      [',', 'punctuation'],
      ['b', 'word'],
    ]);
  });

  it('cuts long words, never inside a character', () => {
    const short = universal.with({ maxTokenLength: 2 });
    expect(short.split('abcde')).toEqual(['ab', 'cd', 'e']);
    expect(short.split('𝒜𝒞e\u0301')).toEqual(['𝒜𝒞', 'e\u0301']);
  });

  it.each(['vélib', 've\u0301lib', 'हिन्दी', '𐐷𐐯𐑊'])('keeps %s as one token', (word) => {
    expect(spans(universal, ` ${word} `)).toBe(`${word}[1,${word.length + 1}]`);
  });

  it('tests characters', () => {
    const { isLetterOrDigit, isDigit, isWhitespace, isNgram } = UniversalTokenizer;
    expect(['a', '7', '非', '-', ' '].map(isLetterOrDigit)).toEqual([true, true, true, false, false]);
    expect(['7', '٣', 'a'].map(isDigit)).toEqual([true, true, false]);
    expect(['\t', '\u3000', 'a'].map(isWhitespace)).toEqual([true, true, false]);
    expect(['非', 'ก', 'a', 'か'].map(isNgram)).toEqual([true, true, false, false]);
  });
});

it('splits at white space, by a pattern, and by a locale', () => {
  expect(spans(new WhitespaceTokenizer(), " isn't\tit?")).toBe("isn't[1,6] it?[7,10]");
  expect(new PatternTokenizer({ pattern: '\\d+' }).split('a12 b3')).toEqual(['12', '3']);
  expect(new WordBreakTokenizer({ locale: 'en' }).split("isn't 3.5 much")).toEqual(["isn't", '3.5', 'much']);
});

it.each([
  universal.with({ punctuation: true }),
  new WhitespaceTokenizer(),
  new PatternTokenizer({ pattern: '\\p{L}*' }),
  new WordBreakTokenizer(),
])('$type gives ordered offsets inside any text', (tokenizer) => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (text) => {
      let last = 0;
      for (const { text: token, start, end } of tokenizer.tokenize(text)) {
        expect(start >= last && start < end && end <= text.length).toBe(true);
        expect(text.startsWith([...token][0], start)).toBe(true);
        expect(token.isWellFormed()).toBe(true);
        last = start;
      }
    }),
  );
});
