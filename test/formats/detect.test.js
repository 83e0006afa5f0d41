import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { openBytes } from '../../src/formats/index.js';
import { damagedCopies, fixture, read, unlessRefused } from './read.js';
import { sheetOf, workbook } from './xlsx/workbook.js';

const SAMPLES = {
  delimited: 'name,n\n"a, ""b""",1\ncafé,2\n',
  json: '[{"a": "b\\"", "c": [1, {"d": null}]},\n{"a": 2}]',
  'json-lines': '{"a": 1}\n{"a": "é"}\n',
  fasttext: '__label__a one\n__label__b two\n',
  'tribuo-text': 'a##one\nb##two ## three\n',
  conll: 'Zoë NNP B-PER\nsings VBZ O\n\nin IN O\nKöln NNP B-LOC\n',
  conllu: '# text = Hi\n1\tHi\thi\tINTJ\tUH\t_\t0\troot\t_\t_\n\n',
  'tagged-json-lines': '{"tokens": ["Zoë", "sings"], "tags": ["B-PER", "O"]}\n',
  libsvm: '1 qid:1 1:0.5 2:3 # x\n2,3 4:1\n',
  idx: Buffer.from('00000802000000020000000201020304', 'hex'),
  xlsx: fixture('report.xlsx'),
  parquet: fixture('none.parquet'),
};

describe.each(Object.entries(SAMPLES))('%s', (type, content) => {
  test('is told from its content, gzipped or not, and hashed as stored', async () => {
    for (const bytes of [content, gzipSync(content)]) {
      const { source, sha256 } = await read('download', bytes);
      expect(source.toJSON().format.type).toBe(type);
      expect(sha256).toBe(createHash('sha256').update(bytes).digest('hex'));
    }
  });

  test('is read or refused with a message, however it is damaged', () =>
    fc.assert(
      fc.asyncProperty(
        damagedCopies(Buffer.from(content)),
        fc.constantFrom(type, undefined),
        async (bytes, format) => {
          await unlessRefused(read('data', bytes, { format }));
        },
      ),
    ));
});

test.each(['snappy', 'gzip', 'zstd', 'brotli', 'lz4', 'version2', 'delta', 'types'])(
  'damaged Parquet with %s is read or refused',
  (name) =>
    fc.assert(
      fc.asyncProperty(damagedCopies(fixture(`${name}.parquet`)), async (bytes) => {
        await unlessRefused(read('a.parquet', bytes));
      }),
      { numRuns: fc.readConfigureGlobal().numRuns / 4 },
    ),
);

test('damaged gzip gives the same rows or is refused', () =>
  fc.assert(
    fc.asyncProperty(damagedCopies(gzipSync(SAMPLES.delimited)), async (bytes) => {
      fc.pre(bytes[0] === 0x1f && bytes[1] === 0x8b);
      const result = await unlessRefused(read('a.csv.gz', bytes));
      if (result) expect(result.cells).toEqual((await read('a.csv', SAMPLES.delimited)).cells);
    }),
  ));

test('any bytes are read or refused, as any format', () =>
  fc.assert(
    fc.asyncProperty(
      fc.uint8Array({ maxLength: 300, size: 'max' }),
      fc.constantFrom(undefined, 'lines', ...Object.keys(SAMPLES)),
      async (bytes, format) => {
        await unlessRefused(read('data', bytes, { format }));
      },
    ),
  ));

test('a sheet whose XML is damaged is read or refused', () =>
  fc.assert(
    fc.asyncProperty(
      damagedCopies(
        Buffer.from(
          sheetOf([
            ['<t>a&amp;</t>', '<t>b</t>'],
            [1, 2],
          ]),
        ),
      ),
      async (sheet) => {
        await unlessRefused(read('a.xlsx', workbook(sheet)));
      },
    ),
  ));

test('a Blob is read like bytes', async () => {
  const source = await openBytes('upload', new Blob([SAMPLES.xlsx]));
  expect(source.toJSON().format).toMatchObject({ type: 'xlsx', sheet: 'Sales & costs', skip: 2 });
});

test.each([
  ['a.csv', '', /it is empty/],
  ['a.xls', Buffer.from('d0cf11e0a1b11ae1000000000000', 'hex'), /old or encrypted Office file/],
  ['a.csv', '%PDF-1.7\n', /PDF document/],
  ['a.bin', Buffer.alloc(100, 1), /format is not recognised/],
  ['a.csv.gz', gzipSync('a,b\n1,2\n'.repeat(99)).subarray(0, -9), /damaged or cut short/],
])('%s that cannot be read says why (%#)', (name, content, message) =>
  expect(read(name, content)).rejects.toThrow(message),
);

test('a misspelt format gets a suggestion', async () => {
  await expect(read('a', 'x', { format: 'parket' })).rejects.toThrow(/"parquet"/);
});
