import fc from 'fast-check';
import { expect, it } from 'vitest';
import { TaggingTokenizer } from '../../src/index.js';
import { splitSentences } from '../../src/sequence/split-sentences.js';

const tokenizer = new TaggingTokenizer();

it.each([
  ["Mr. Li didn't pay $3.50.", "Mr. Li did n't pay $ 3.50 ."],
  ["The U.S. (and AT&T's well-known 1,250)...", "The U.S. ( and AT&T 's well-known 1,250 ) ..."],
  [
    'Write to a.b@example.org, or see https://example.org/a?b=1.',
    'Write to a.b@example.org , or see https://example.org/a?b=1 .',
  ],
  ["¿Vélib? l'Europe हिन्दी 東京👍🏽", "¿ Vélib ? l' Europe हिन्दी 東 京 👍🏽"],
])('cuts %s', (text, tokens) => expect(tokenizer.split(text)).toEqual(tokens.split(' ')));

it('gives tokens in order that lose nothing visible', () => {
  const unit = fc.oneof(
    fc.constantFrom(..."aA1.'-@ ", "n't", "l'", 'www.'),
    fc.string({ unit: 'grapheme', maxLength: 1 }),
  );
  const visible = (text) => text.replace(/[\s\p{Cc}\p{Cf}]/gu, '');
  fc.assert(
    fc.property(fc.string({ unit, size: 'medium' }), (text) => {
      const tokens = tokenizer.tokenize(text);
      for (const [position, token] of tokens.entries()) {
        expect(text.slice(token.start, token.end)).toBe(token.text);
        expect(token.end > token.start && token.start >= (tokens[position - 1]?.end ?? 0)).toBe(true);
      }
      expect(visible(tokens.map((token) => token.text).join(''))).toBe(visible(text));
    }),
  );
});

it.each([
  ['Dr. J. Li left. ', 'Why?! ', '"Go." ', 'So did I. ', 'Yes'],
  ['"Stop!" he said, etc. and so on\r\n\r\n', 'a title\nwith a second line'],
  ['東京。', '大阪。'],
])('finds the sentences that start with %s', (...sentences) => {
  const text = sentences.join('');
  const tokens = tokenizer.tokenize(text);
  const starts = [0, ...splitSentences(text, tokens)].map((end) => tokens[end]?.start);
  expect(starts.slice(1).map((end, position) => text.slice(starts[position], end))).toEqual(sentences);
});
