import fc from 'fast-check';
import { expect, it } from 'vitest';
import { WordEngine } from '../../src/core/features/word-engine.js';
import { UniversalTokenizer } from '../../src/index.js';
import { scanBytes } from '../../src/text/tokenizers/scan-bytes.js';
import { TokenBytes } from '../../src/text/tokenizers/token-bytes.js';

const engines = { TypeScript: undefined, WebAssembly: await WordEngine.create() };

function textsOf({ utf8, bounds, count }) {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  return Array.from({ length: count }, (_, token) =>
    decoder.decode(utf8.bytes.subarray(bounds[2 * token], bounds[2 * token + 1])),
  );
}

const pieces = fc.oneof(
  {
    weight: 12,
    arbitrary: fc.constantFrom(...'azAZ09 \n@[`{/:_', 'word', 'é', 'ж', 'ह', '𝒜', '’', '\xa0', '😀'),
  },
  {
    weight: 2,
    arbitrary: fc.constantFrom('\u0301', '\u093f', ' \ufe0f', '\ud800', '\udc00', 'x'.repeat(64)),
  },
  { weight: 1, arbitrary: fc.string({ unit: 'binary-ascii', maxLength: 3 }) },
);
const rare = fc.oneof(
  fc.constantFrom('', '', '', '\xad', '\u200d', '非常', 'サーバ'),
  fc.string({ unit: 'binary', maxLength: 1 }),
);
const texts = fc
  .tuple(fc.array(pieces, { maxLength: 150, size: 'max' }), rare, fc.array(pieces))
  .map((parts) => parts.flat().join(''));

it.each(Object.keys(engines))('scans in %s to the tokens that the tokenizer gives one by one', (name) => {
  const options = fc.record({
    maxTokenLength: fc.constantFrom(3, 256, 256),
    punctuation: fc.constantFrom(true, false, false),
    kanaNgrams: fc.boolean(),
  });
  const tokens = new TokenBytes();
  fc.assert(
    fc.property(texts, options, (text, chosen) => {
      const tokenizer = new UniversalTokenizer(chosen);
      tokens.clear();
      tokenizer.scan(text, tokens, engines[name]);
      expect(textsOf(tokens)).toEqual(tokenizer.split(text).map((token) => token.toWellFormed()));
    }),
    { numRuns: 1000 },
  );
});

it('needs no object for the tokens of a text with accents, curly quotes and emoji', () => {
  const tokens = new TokenBytes();
  expect(scanBytes('l’été ❤\ufe0f हिन्दी', tokens, new UniversalTokenizer().options)).toBe(true);
  expect(textsOf(tokens)).toEqual(['l', 'été', 'हिन्दी']);
});
