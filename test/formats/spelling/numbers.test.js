import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readNumber, readPlainNumber } from '../../../src/formats/spelling/numbers.js';

const MARKS = {
  'en-US': '.',
  'en-IN': '.',
  'de-CH': '.',
  'de-DE': ',',
  'fr-FR': ',',
  'sv-SE': ',',
  'pt-BR': ',',
};
const STYLES = [
  {},
  { style: 'currency', currency: 'EUR' },
  { style: 'currency', currency: 'EUR', currencySign: 'accounting' },
];

test.each(Object.entries(MARKS))('any amount that Intl writes for %s is read back', (locale, mark) => {
  const writers = STYLES.map((style) => new Intl.NumberFormat(locale, style));
  fc.assert(
    fc.property(fc.integer(), fc.constantFrom(...writers), (cents, writer) => {
      expect(readNumber(writer.format(cents / 100), mark), writer.format(cents / 100)).toBe(cents / 100);
    }),
  );
});

test.each([
  ['12.5%', '.', 0.125],
  ['1.234,5-', ',', -1234.5],
  ['１２', '.', 12],
  ['1,23,4', '.', Number.NaN],
  ['(-1)', '.', Number.NaN],
  ['1e999', '.', Number.NaN],
  ['0x10', '.', Number.NaN],
  ['', '.', Number.NaN],
])('%j with the mark %j is %d', (text, mark, value) => expect(readNumber(text, mark)).toBe(value));

test('any text gives a finite number or NaN, and the quick way agrees with Number', () =>
  fc.assert(
    fc.property(
      fc.string({ unit: fc.constantFrom(..."00112233445566778899..,,- e'%($)"), maxLength: 20 }),
      fc.constantFrom('.', ','),
      (text, mark) => {
        expect(Math.abs(readNumber(text, mark))).not.toBe(Number.POSITIVE_INFINITY);
        expect([Number.NaN, Number(text.replace(',', '.'))]).toContainEqual(readPlainNumber(text, mark));
      },
    ),
    { numRuns: 10 * fc.readConfigureGlobal().numRuns },
  ));
