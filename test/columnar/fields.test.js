import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  CategoryFieldProcessor,
  CharacterPipeline,
  DateFieldProcessor,
  NumberFieldProcessor,
  NumberListFieldProcessor,
  PatternFieldProcessor,
  RowProcessor,
  TextFieldProcessor,
} from '../../src/index.js';
import { byName } from './tables.js';

const featuresOf = (field, x) => byName(new RowProcessor({ fields: { x: field } }).features({ x }));

describe('a number', () => {
  const read = (cell, options) => featuresOf(new NumberFieldProcessor(options), cell)['x@value'];

  it('is read exactly as JavaScript prints it', () =>
    fc.assert(
      fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
        expect(read(String(value))).toBe(value + 0);
      }),
    ));

  it.each([
    ['en-US', '.'],
    ['de-DE', ','],
    ['fr-FR', ','],
    ['de-CH', '.'],
    ['en-IN', '.'],
  ])('is read as %s writes it', (locale, decimalMark) => {
    const { format } = new Intl.NumberFormat(locale);
    fc.assert(
      fc.property(fc.integer(), (cents) => {
        expect(read(format(cents / 100), { decimalMark })).toBe(cents / 100);
      }),
    );
  });

  it.each(['', ' ', 'NA', 'n/a', '?', '-', 'null', null, undefined, Number.NaN])(
    'is missing as %j',
    (cell) => {
      expect(featuresOf(new NumberFieldProcessor({ flagMissing: true }), cell)).toEqual({
        'x@value': Number.NaN,
        'x@missing': 1,
      });
    },
  );

  it('can have markers of its own', () => {
    expect(['-999', -999, '-99'].map((cell) => read(cell, { missing: ['-999'] }))).toEqual([NaN, NaN, -99]);
  });

  it.each(['12,5 kg', '0x10', 'Infinity', '1e999', Number.POSITIVE_INFINITY, [1, 2]])('is not %j', (cell) => {
    expect(() => read(cell)).toThrow(/column "x": .* is not a number/i);
  });

  it('is refused where a guess could be out by a factor of 1,000', () => {
    expect(() => read('1,234')).toThrow('it can be 1234 or 1.234');
  });
});

describe('a category', () => {
  it('is the same whatever its spaces and Unicode form', () => {
    for (const cell of ['São Paulo', ' Sa\u0303o  Paulo ', 'São\u00a0Paulo'])
      expect(featuresOf(new CategoryFieldProcessor(), cell)).toEqual({ 'x@São Paulo': 1 });
  });

  it('is the same as text and as a typed value', () => {
    const field = new CategoryFieldProcessor();
    expect(featuresOf(field, true)).toEqual(featuresOf(field, 'TRUE'));
    expect(featuresOf(field, 123456789012345678n)).toEqual({ 'x@123456789012345678': 1 });
  });

  it('can be several', () => {
    const field = new CategoryFieldProcessor({ separator: ',', ignoreCase: true });
    for (const cell of ['a, B,a', ['A', 'b'], "['a', 'b']"])
      expect(featuresOf(field, cell)).toEqual({ 'x@a': 1, 'x@b': 1 });
  });

  it('gives nothing where it is missing', () => {
    expect(featuresOf(new CategoryFieldProcessor(), '?')).toEqual({});
  });
});

describe('a date', () => {
  const time = (cell, options) =>
    featuresOf(new DateFieldProcessor({ parts: ['time'], ...options }), cell)['x@time'];
  const days = fc.integer({ min: -20_000, max: 40_000 });

  it('has the parts that a calendar shows', () => {
    const parts = ['year', 'quarter', 'month', 'day', 'day-of-year', 'weekday', 'hour', 'minute'];
    expect(featuresOf(new DateFieldProcessor({ parts }), '2024-03-04T00:30+01:00')).toEqual({
      'x@year': 2024,
      'x@quarter': 1,
      'x@month': 3,
      'x@day': 3,
      'x@day-of-year': 63,
      'x@weekday': 7,
      'x@hour': 23,
      'x@minute': 30,
    });
    expect(featuresOf(new DateFieldProcessor({ oneHot: true }), '1970-01-03')).toEqual({
      'x@time': 2,
      'x@month=1': 1,
      'x@weekday=6': 1,
    });
  });

  it.each([
    ['sv-SE', 'short', {}],
    ['de-DE', 'medium', {}],
    ['en-US', 'full', {}],
    ['fr-FR', 'long', {}],
    ['en-GB', 'short', { order: 'day-first' }],
    ['en-GB', 'short', { pattern: 'dd/MM/yyyy' }],
  ])('is read as %s writes it in the %s style, given %j', (locale, dateStyle, options) => {
    const { format } = new Intl.DateTimeFormat(locale, { dateStyle, timeZone: 'UTC' });
    fc.assert(fc.property(days, (day) => time(format(day * 86_400_000), options) === day));
  });

  it.each([
    ['01/02/2024', {}, 'ambiguous'],
    ['2023-02-29', {}, 'not a date'],
    ['20x4-02-01', {}, 'not a date'],
    ['12/31/2024', { pattern: 'dd/MM/yyyy' }, 'not a date like "dd/MM/yyyy"'],
  ])('is not %s, given %j', (cell, options, message) => expect(() => time(cell, options)).toThrow(message));

  it.each([
    ['YYYY-MM-DD', 'has the letter Y'],
    ['dd/mm/yyyy', 'The month is MM'],
    ['EEE EEE d', 'gives the weekday twice'],
    [`d${'-'.repeat(100)}`, 'more than 100 characters'],
  ])('cannot have the pattern %s', (pattern, message) => {
    expect(() => new DateFieldProcessor({ pattern })).toThrow(message);
  });
});

it('a pattern gives its match and its groups', () => {
  const field = new PatternFieldProcessor({ pattern: '^(?<deck>[A-G])(?<side>x)?' });
  expect(featuresOf(field, 'C85')).toEqual({ 'x@match': 1, 'x@deck=C': 1 });
  expect(featuresOf(field, 'T')).toEqual({});
});

it('a list of numbers is an array or text, of the stated length', () => {
  const field = new NumberListFieldProcessor({ length: 2 });
  for (const cell of [[0.5, -2], Float32Array.of(0.5, -2), '[0.5, -2]', '[ 0.5 -2. ]', '{0.5,-2}', '0.5;-2'])
    expect(featuresOf(field, cell)).toEqual({ 'x@0': 0.5, 'x@1': -2 });
  expect(featuresOf(field, '')).toEqual({ 'x@0': NaN, 'x@1': NaN });
  expect(() => featuresOf(field, [1])).toThrow('Expected a list of 2 numbers, not 1');
});

it("text has its pipeline's features, under the column's name", () => {
  const pipeline = new CharacterPipeline();
  const expected = pipeline.features('blue eyes').map(({ name, value }) => ({ name: `x@${name}`, value }));
  expect(featuresOf(new TextFieldProcessor({ pipeline }), 'blue eyes')).toEqual(byName(expected));
});
