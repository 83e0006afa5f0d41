import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY_MILLISECONDS, readDate } from '../../../src/formats/spelling/dates.js';

const days = fc.integer({ min: -25_000, max: 40_000 }).map((day) => day * DAY_MILLISECONDS);

test.each(['en-US', 'en-GB', 'de-DE', 'fr-FR', 'es-ES', 'it-IT', 'pt-BR', 'nl-NL', 'ja-JP', 'ko-KR'])(
  'any day that Intl writes for %s is read back',
  (locale) => {
    const writers = ['numeric', 'short', 'long'].map(
      (month) => new Intl.DateTimeFormat(locale, { year: 'numeric', month, day: 'numeric', timeZone: 'UTC' }),
    );
    const order = locale === 'en-US' ? 'month-first' : 'day-first';
    fc.assert(
      fc.property(days, fc.constantFrom(...writers), (day, writer) => {
        expect(readDate(writer.format(day), order), writer.format(day)).toBe(day);
      }),
    );
  },
);

test('any instant that Date writes is read back', () =>
  fc.assert(
    fc.property(days, fc.nat(86_399), (day, second) => {
      const date = new Date(day + 1000 * second);
      for (const text of [date.toISOString(), date.toUTCString()])
        expect(readDate(text, 'day-first')).toBe(date.getTime());
    }),
  ));

test.each(['2023-02-29', '31/04/2024', '2024-13-01', '2024-01-01 24:00', '13:00 PM', '1 Foo 2024', ''])(
  '%j is no date',
  (text) => expect(readDate(text, 'day-first')).toBeNaN(),
);
