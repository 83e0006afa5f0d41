import { describe, expect, test } from 'vitest';
import { read } from '../read.js';
import { fixture } from '../samples.js';
import { sheetOf, workbook } from './workbook.js';

const SALES = [
  {
    name: 'Zoë & <Co>',
    price: 19.99,
    day: new Date('2020-10-14'),
    time: '09:30:00',
    sold: true,
    code: '007',
  },
  {
    name: 'line\nbreak',
    price: -3,
    day: new Date('1999-12-31T23:59:59Z'),
    time: null,
    sold: false,
    code: '123456789012345678',
  },
  { name: '青', price: null, day: new Date('2024-02-29'), time: '00:00:01', sold: true, code: null },
];

test.each(['shared-strings', 'inline-strings', 'from-1904', 'openpyxl', 'iso-dates', 'report'])(
  'the workbook %s gives the table that was written',
  async (name) => expect((await read('download', fixture(`${name}.xlsx`))).objects).toEqual(SALES),
);

test('the sheet and the title that are passed over are named', async () => {
  const { notes, samples } = await read('a.xlsx', fixture('report.xlsx'));
  expect(notes).toMatch(/"Sales & costs" is read, and not "Read me".*"Sales, by day"/s);
  expect(samples.map(({ place }) => place.row)).toEqual([4, 6, 7]);
});

test('a sheet is chosen by name or number', async () => {
  for (const sheet of ['sales & COSTS', '2']) {
    expect((await read('a.xlsx', fixture('report.xlsx'), { sheet })).objects).toEqual(SALES);
  }
  await expect(read('a.xlsx', fixture('report.xlsx'), { sheet: 'Readme' })).rejects.toThrow(
    /no sheet "Readme".*Read me/,
  );
});

test('a row of totals is warned of, and a cell outside the table is refused', async () => {
  const rows = [
    ['<t>item</t>', '<t>n</t>'],
    ['<t>a</t>', 1],
    ['<t>b</t>', 2],
  ];
  expect((await read('a.xlsx', workbook(sheetOf([...rows, ['<t>Total</t>', 3]])))).notes).toMatch(
    /row 4 .* totals/,
  );
  const stray = [...rows, ...Array(600).fill(rows[1]), [...rows[1], 5]];
  await expect(read('a.xlsx', workbook(sheetOf(stray)))).rejects.toThrow(
    /row 604, column 3: "5" lies outside/,
  );
});

test('formulas without results are warned of', async () => {
  expect((await read('a.xlsx', fixture('uncalculated.xlsx'))).notes).toMatch(
    /without their results, the first in row 2/,
  );
});

test('runs of text are joined without their phonetic guides, in a sheet of many chunks', async () => {
  const text = '<r><t>東&#x4EAC;</t></r><r><t>_x0021_</t></r><rPh><t>とうきょう</t></rPh>';
  const rows = Array.from({ length: 3000 }, (_, row) => [text, row]);
  const { cells } = await read('a.xlsx', workbook(sheetOf([['<t>city</t>', '<t>n</t>'], ...rows])));
  expect(cells).toEqual(rows.map(([, row]) => ['東京!', row]));
});

test('entities that a document declares are not expanded', async () => {
  const sheet = `<!DOCTYPE x [<!ENTITY e "boom">]>${sheetOf([['<t>a</t>'], ['<t>&e;</t>']])}`;
  const outcome = await read('a.xlsx', workbook(sheet)).then(
    ({ cells }) => String(cells),
    ({ code }) => code,
  );
  expect(['&e;', 'BAD_DATA']).toContain(outcome);
});

describe('a workbook is refused if it', () => {
  const table = sheetOf([['<t>a</t>'], [1]]);
  test.each([
    ['is a zip bomb', () => workbook('<row/>'.repeat(3e6)), /more than 200 times its size/],
    [
      'understates its size',
      () => workbook('<row/>'.repeat(1e5), (size) => Math.min(size, 500)),
      /wrong size/,
    ],
    ['has a vast cell', () => workbook(sheetOf([[`<t>${'x'.repeat(5e6)}</t>`]])), /far longer than/],
    ['is nested deeply', () => workbook('<a>'.repeat(100)), /nested more than 64/],
    ['is not UTF-8', () => workbook(Buffer.from('<a>é</a>', 'latin1')), /a.xlsx: .*damaged.*not UTF-8/],
    ['stops short', () => workbook(table.slice(0, -30)), /damaged/],
    ['lacks a shared string', () => workbook(table.replace('<c>', '<c t="s">')), /text that is not there/],
    ['has a cell beyond XFD', () => workbook(table.replace('<c>', '<c r="ZZZZZZ2">')), /outside the sheet/],
    [
      'has lost the styles that mark its dates',
      () =>
        Buffer.from(fixture('report.xlsx').toString('latin1').replaceAll('xl/styles', 'xl/stiles'), 'latin1'),
      /styles are missing/,
    ],
    ['is cut off', () => fixture('report.xlsx').subarray(0, 4000), /damaged or cut short/],
  ])('%s', (_, make, message) => expect(read('a.xlsx', make())).rejects.toThrow(message));
});
