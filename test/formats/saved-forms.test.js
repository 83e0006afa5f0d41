import Papa from 'papaparse';
import { beforeAll, describe, expect, test } from 'vitest';
import { openBytes } from '../../src/formats/index.js';
import { train } from '../../src/index.js';
import { sheetOf, workbook } from './xlsx/workbook.js';

// One table in many forms, judged by what a model makes of it, so that every step from bytes to features counts.

const ROWS = Array.from({ length: 24 }, (_, row) => ({
  city: ['Köln', 'Paris', 'São Paulo'][row % 3],
  joined: new Date(Date.UTC(2023, row % 12, 1 + ((5 * row) % 28))).toISOString().slice(0, 10),
  price: row === 7 ? null : 900.5 + 173.25 * row,
  plan: row % 5 < 2 ? 'free' : 'paid',
}));

const changed = (column, spell) =>
  ROWS.map((row) => ({ ...row, [column]: row[column] === null ? null : spell(row[column]) }));
const prices = (locale) =>
  changed('price', (price) => price.toLocaleString(locale, { minimumFractionDigits: 2 }));
const dates = (locale, month) =>
  changed('joined', (day) =>
    new Date(day).toLocaleDateString(locale, { year: 'numeric', month, day: '2-digit', timeZone: 'UTC' }),
  );

const cellsOf = (values) =>
  values.map((value) => (typeof value === 'string' ? `<t>${value}</t>` : (value ?? '<t></t>')));
const WRITERS = {
  csv: (rows) => Papa.unparse(rows, { newline: '\n' }),
  'semicolons.csv': (rows) => Papa.unparse(rows, { newline: '\n', delimiter: ';' }),
  tsv: (rows) => Papa.unparse(rows, { newline: '\n', delimiter: '\t' }),
  json: (rows) => JSON.stringify(rows, null, 1),
  jsonl: (rows) => rows.map((row) => JSON.stringify(row)).join('\n'),
  xlsx: (rows) => workbook(sheetOf([Object.keys(rows[0]), ...rows.map(Object.values)].map(cellsOf))),
};

const SPELLINGS = {
  'nothing odd': ROWS,
  'decimal commas': changed('price', (price) => String(price).replace('.', ',')),
  'German thousands': prices('de-DE'),
  'English thousands': prices('en-US'),
  'dates with the day first': dates('en-GB', '2-digit'),
  'dates with the month first': dates('en-US', '2-digit'),
  'German dates': dates('de-DE', '2-digit'),
  'names of months': dates('en-US', 'long'),
  'names in capitals': ROWS.map((row) =>
    Object.fromEntries(Object.entries(row).map(([name, value]) => [name.toUpperCase(), value])),
  ),
};

const SAVINGS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  'empty lines': (text) => `\n${text.replaceAll('\n', '\n\n')}\n\n`,
  'mixed line ends': (text) =>
    text
      .split('\n')
      .map((line, at) => line + ['\n', '\r\n', '\r'][at % 3])
      .join(''),
};

const modelOf = async (name, content) =>
  train(await openBytes(name, Buffer.from(content)), { target: 'plan', threads: 1 });
const answersOf = (model) => ROWS.map((row) => model.predict(row).scores);

let expected;
beforeAll(async () => {
  expected = answersOf(await modelOf('clean.csv', WRITERS.csv(ROWS)));
  expect(new Set(expected.map((scores) => JSON.stringify(scores))).size).toBeGreaterThan(2);
});

describe.each(Object.entries(WRITERS))('a table saved as %s', (extension, write) => {
  const name = `members.${extension}`;

  test.each(Object.entries(SPELLINGS))("with %s gives the clean file's model", async (_, rows) => {
    expect(answersOf(await modelOf(name, write(rows)))).toEqual(expected);
  });

  test('with 0 in place of an empty cell gives another model', async () => {
    const rows = ROWS.map((row) => ({ ...row, price: row.price ?? 0 }));
    expect(answersOf(await modelOf(name, write(rows)))).not.toEqual(expected);
  });

  test.each(extension === 'xlsx' ? [] : Object.entries(SAVINGS))(
    "with %s gives the clean file's model",
    async (_, save) => expect(answersOf(await modelOf(name, save(write(ROWS))))).toEqual(expected),
  );
});
