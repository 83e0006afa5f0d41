import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { csvLine } from '../../../src/formats/csv-writer.js';
import { QUOTINGS, RecordCursor } from '../../../src/formats/delimited/record-cursor.js';
import { DelimitedFormat } from '../../../src/formats/index.js';
import { hasSharedData, sharedData } from '../../support/shared-data.js';
import { read, readChunked } from '../read.js';

const CLEAN = 'name,age,city\nAda,36,Zürich\nBo,,"Rome, NY"\nCy,7,Oslo\n';
const PEOPLE = [
  { name: 'Ada', age: '36', city: 'Zürich' },
  { name: 'Bo', age: '', city: 'Rome, NY' },
  { name: 'Cy', age: '7', city: 'Oslo' },
];

describe('a table as people save it', () => {
  const separated = (delimiter) => Papa.unparse(PEOPLE, { delimiter });
  test.each([
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16 with a mark', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
    ['UTF-16 without a mark', Buffer.from(CLEAN, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(CLEAN, 'utf16le').swap16()],
    ['Latin-1', Buffer.from(CLEAN, 'latin1')],
    ['gzip', gzipSync(CLEAN)],
    ['gzip in two members', Buffer.concat([gzipSync(CLEAN.slice(0, 9)), gzipSync(CLEAN.slice(9))])],
    ['semicolons', separated(';')],
    ['tabs', separated('\t')],
    ['bars', separated('|')],
    ["Excel's sep= line", `sep=;\r\n${separated(';')}`],
    ['mixed line ends', CLEAN.replace('\n', '\r').replace('\n', '\r\n')],
    ['no last line end', CLEAN.trimEnd()],
    ['empty rows', `\n${CLEAN.replaceAll('\n', '\n\n,,\n  \n')}`],
    ['a title', `Members, 2024\n\n${CLEAN}`],
    ['a title with many commas', `Members, by age, city, and name\n${CLEAN}`],
    ['a title as wide as the table', `Members, by age, 2024\n\n${CLEAN}`],
    ['a title with separators', `Members,,\n,,\n${CLEAN}`],
    ['comments above', `# exported today\n# by Ada\n${CLEAN}`],
    ['empty columns at the right', CLEAN.replaceAll('\n', ',,\n')],
    ['spaces around cells', CLEAN.replace(/,(?! NY)/g, ' , ')],
    ['its header repeated', CLEAN.replace('Cy', '\ufeffname,age,city\nCy')],
    ["MS-DOS's end-of-file mark", `${CLEAN}\x1a`],
  ])('with %s reads as the clean one', async (_, content) => {
    expect((await read('people.csv', content)).objects).toEqual(PEOPLE);
  });

  test('warns of rows of units and totals, which may be data', async () => {
    const { notes, cells } = await read('a.csv', 'item,mass\n,kg\na,1\nb,2\nTotal,3\n');
    expect(notes).toMatch(/line 2 \("kg"\) looks like units.*line 5 looks like a row of totals/s);
    expect(cells).toHaveLength(4);
  });

  test('hints at decimal commas if it has semicolons', async () => {
    const { samples } = await read('a.csv', 'a;b\n1,5;2,5\n3,5;4\n');
    expect(samples[0].input).toMatchObject({ cells: ['1,5', '2,5'], header: { decimalMark: ',' } });
  });

  test('keeps long identifiers, and takes any name for a column', async () => {
    const { objects } = await read('a.csv', '__proto__,constructor\n123456789012345678,007\n');
    expect(Object.entries(objects[0])).toEqual([
      ['__proto__', '123456789012345678'],
      ['constructor', '007'],
    ]);
  });
});

describe('a header', () => {
  const body = '5.1,3.5,setosa\n4.9,3.0,setosa\n6.3,3.3,virginica\n';

  test('that is absent leaves columns named by position', async () => {
    const { samples, notes } = await read('iris.data', body);
    expect(samples).toHaveLength(3);
    expect(samples[0].input.header).toMatchObject({ names: ['1', '2', '3'], positional: true });
    expect(notes).toContain('has no header');
  });

  test.each([body, `A,B,Kind\n${body}`, `x,y,z\n${body}`])('that is given loses no row', async (text) => {
    const { names, cells } = await read('iris.csv', text, { header: ['a', 'b', 'kind'] });
    expect([names, cells.length]).toEqual([['a', 'b', 'kind'], 3]);
  });

  test('is found under a title by the name that is expected', async () => {
    const { cells } = await read('a.csv', 'Reviews, March\ntext,stars\ngood,many\nbad,few\n', {
      columns: ['Stars'],
    });
    expect(cells.flat()).toEqual(['good', 'many', 'bad', 'few']);
  });

  test('of years is found, with gaps between them or by the year that is expected', async () => {
    const rows = 'Chad,3.6,4.5,8.3\nPeru,13.4,17.5,26.5\n';
    expect((await read('a.csv', `country,1970,1980,2000\n${rows}`)).cells).toHaveLength(2);
    const { names } = await read('a.csv', '2020,2010\n1,2\n3,4\n', { columns: ['2010'] });
    expect(names).toEqual(['2020', '2010']);
    expect((await read('a.csv', '1970,1980,2000\n1850,1901,1902\n')).cells).toHaveLength(2);
  });

  test('that is too short is not taken for a title', async () => {
    await expect(read('a.csv', 'a,b\nx,y,z\nu,v,w\nq,r,s\n')).rejects.toThrow(/line 2: The row has 3 cells/);
  });

  test('with a duplicate is refused', async () => {
    await expect(read('a.csv', 'c;c;c;c_1\n1;2;3;4\n')).rejects.toThrow(/line 1.*"c" is a duplicate/);
  });
});

describe('a quote', () => {
  test('inside a cell is text', async () => {
    const { cells } = await read('a.csv', 'item,n\n19" wheels,4\n"Weird Al" songs,2\n5" nails,9\n');
    expect(cells.map(([item]) => item)).toEqual(['19" wheels', '"Weird Al" songs', '5" nails']);
  });

  test('that strays in tab-separated text swallows no row', async () => {
    const texts = ['"Hello there', 'plain', 'bye now"', '"x" marks it'];
    const text = texts.map((line) => `ham\t${line}\n`).join('');
    expect((await read('a.tsv', text, { header: ['label', 'text'] })).cells.map((row) => row[1])).toEqual(
      texts,
    );
  });

  test('that never closes is reported where it opened', async () => {
    const text = 'a,b\n1,"two\nlines"\n2,"open\n3,c\n4,d\n';
    await expect(read('a.csv', text)).rejects.toThrow(/^a\.csv line 4, column "b": The quote/);
    expect(await read('a.csv', text, { skipBadRows: true })).toMatchObject({
      skipped: 1,
      samples: { length: 3 },
    });
  });
});

test('a row of the wrong width is reported with its line, far into the file', async () => {
  const text = `a,b\n${'1,"x\ny"\n'.repeat(3000)}1,2,3\n4\n`;
  await expect(read('a.csv', text)).rejects.toThrow(/line 6002: The row has 3 cells where the table has 2/);
  expect((await read('a.csv', text, { skipBadRows: true })).skipped).toBe(2);
});

describe('the start of a file is read until it holds some whole rows', () => {
  const cellsOf = (count, cell) => Array.from({ length: count }, (_, n) => cell(n));

  test('past a header of many megabytes', async () => {
    const names = cellsOf(5000, (n) => `${'name'.repeat(250)}${n}`);
    expect((await read('a.csv', `${names}\n${cellsOf(5000, String)}\n`)).names).toEqual(names);
  });

  test('past a quoted cell whose lines look like another table', async () => {
    const text = cellsOf(20_000, (n) => `a; b; c; ${n}`).join('\n');
    expect((await read('a.csv', `label,text\nx,"${text}"\ny,z\n`)).objects).toEqual([
      { label: 'x', text },
      { label: 'y', text: 'z' },
    ]);
  });

  test('past any number of blank lines', async () => {
    expect((await read('a.csv', `${'\n'.repeat(200_000)}a,b\n1,2\n`)).objects).toEqual([{ a: '1', b: '2' }]);
  });

  test('but not past a million columns', () =>
    expect(read('a.csv', '1,'.repeat(1_000_000))).rejects.toMatchObject({ code: 'LIMIT' }));
});

test('a header that is repeated often is warned of once, with a count', async () => {
  const { cells, notes } = await read('a.csv', 'a,b\n1,2\n'.repeat(100));
  expect(cells).toHaveLength(100);
  expect(notes.match(/repeats the header/g)).toHaveLength(1);
  expect(notes).toMatch(/^a.csv line 3: .*98 more/s);
});

test('an endless record is refused', async () => {
  const bomb = gzipSync(`a,b\n1,2\n3,"${'x'.repeat(2 ** 26 + 2 ** 22)}`, { level: 1 });
  await expect(read('a.csv.gz', bomb)).rejects.toMatchObject({ code: 'LIMIT', place: { line: 3 } });
});

describe('any table', () => {
  const cell = fc.string({ unit: fc.constantFrom(...'ab ,;\t"\n\ré青😀'), maxLength: 6 });
  const rows = fc.array(fc.tuple(cell, fc.constant('x'), cell), { minLength: 1, maxLength: 12 });

  test('that Papa Parse writes is read back, at any sizes of chunk', () =>
    fc.assert(
      fc.asyncProperty(
        rows,
        fc.record({
          delimiter: fc.constantFrom(',', ';', '\t', '::'),
          newline: fc.constantFrom('\n', '\r\n', '\r'),
          quotes: fc.boolean(),
        }),
        fc.constantFrom('utf8', 'utf16le'),
        fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 }),
        async (data, dialect, encoding, sizes) => {
          const bytes = Buffer.from(
            `\ufeff${Papa.unparse({ fields: ['a', 'b', 'c'], data }, dialect)}`,
            encoding,
          );
          const format = new DelimitedFormat({
            delimiter: dialect.delimiter,
            quoting: 'standard',
            hasHeader: true,
          });
          expect((await readChunked(format, bytes, sizes)).cells).toEqual(data);
        },
      ),
    ));

  test('that spans many blocks is cut between its records', () =>
    fc.assert(
      fc.asyncProperty(rows, fc.integer({ min: 500, max: 70_000 }), async (some, size) => {
        const data = Array.from({ length: 12_000 }, (_, row) => some[row % some.length].with(1, `${row}`));
        const bytes = Buffer.from(Papa.unparse({ fields: ['a', 'b', 'c'], data }));
        const { cells } = await readChunked(new DelimitedFormat({ delimiter: ',' }), bytes, [size]);
        expect(JSON.stringify(cells)).toBe(JSON.stringify(data));
      }),
      { numRuns: 8 },
    ));

  test('has its records end in the same places, whether they are skipped or read', () =>
    fc.assert(
      fc.property(
        fc.string({ unit: fc.constantFrom(...'a ,:""\n\r'), maxLength: 30, size: 'max' }),
        fc.record({ delimiter: fc.constantFrom(',', ' ', '::'), quoting: fc.constantFrom(...QUOTINGS) }),
        (text, dialect) => {
          const ends = (step) => {
            const found = [];
            for (
              const cursor = new RecordCursor(text, 1, dialect);
              !cursor.done;
              found.push([cursor.position, cursor.line])
            )
              step(cursor);
            return found;
          };
          expect(ends((cursor) => cursor.skipRecord())).toEqual(ends((cursor) => cursor.readRecord([])));
        },
      ),
      { numRuns: 20 * fc.readConfigureGlobal().numRuns },
    ));

  test('that we write is read by Papa Parse, with no cell that starts a formula', () =>
    fc.assert(
      fc.property(
        fc.array(fc.string({ unit: fc.constantFrom(...'a=+-@ ,"\n\t') }), { minLength: 2 }),
        (cells) => {
          const [found] = Papa.parse(csvLine(cells), { delimiter: ',', newline: '\n' }).data;
          expect(found.map((text) => text.replace(/^'/, ''))).toEqual(cells);
          expect(found.filter((text) => /^\s*[=+\-@]|^\t/.test(text))).toEqual([]);
        },
      ),
    ));

  test('that we write keeps negative numbers and dates plain', () => {
    expect(csvLine([-1.5, '-2', new Date(0), null, 1n])).toBe('-1.5,-2,1970-01-01,,1\n');
  });
});

describe.skipIf(!hasSharedData)('public data', () => {
  const readShared = (path, options) => read(path, readFileSync(sharedData(path)), options);

  test('the 11 sound pairs of csv-spectrum agree', async () => {
    const names = readdirSync(sharedData('csv-spectrum/csvs')).filter((name) => !name.startsWith('location'));
    expect(names).toHaveLength(11);
    for (const name of names) {
      const expected = JSON.parse(readFileSync(sharedData('csv-spectrum/json', name.replace('csv', 'json'))));
      expect((await readShared(`csv-spectrum/csvs/${name}`)).objects, name).toEqual(expected);
    }
  });

  test.each([
    ['tables/titanic-train.csv', 891, 12],
    ['uci/winequality-red.csv', 1599, 12],
    ['uci/bezdekIris.data', 150, 5],
    ['uci/adult.test.gz', 16_281, 15],
    ['uci/SMSSpamCollection', 5574, 2],
  ])('%s has its published size', async (path, rows, columns) => {
    const { cells, names } = await readShared(path);
    expect([cells.length, names.length]).toEqual([rows, columns]);
  });
});
