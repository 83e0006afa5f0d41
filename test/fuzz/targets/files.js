// The readers of data files.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { BytesSource, IdxFormat, openBytes, train } from 'stemma';
import { Reading } from '../../../dist/core/data/reading.js';
import { accessTo } from '../../../dist/formats/bytes.js';
import { decodeDocument } from '../../../dist/formats/decode-document.js';
import { ZipArchive } from '../../../dist/formats/xlsx/zip.js';
import { fixture, SAMPLES } from '../../formats/samples.js';
import { zip } from '../../formats/xlsx/workbook.js';
import { damageBytes, damageInPlace } from '../damage/bytes.js';
import { oneIn, pick } from '../damage/choose.js';
import { damageTree, jsonOf } from '../damage/tree.js';
import { damageXml } from '../damage/xml.js';

const lines = (count, line) => Array.from({ length: count }, (_, n) => `${line(n)}\n`).join('');

const RECORDS = [
  { id: 1, user: { name: 'Zoë', tags: ['a', 'b'] }, at: '2024-02-01T09:30:00Z', score: 0.5, label: 'x' },
  { id: 2, user: { name: 'Ada "A"', tags: [] }, at: null, score: -1e3, label: 'y' },
];

const TAGGED = [
  { tokens: ['Zoë', 'sings'], tags: ['B-PER', 'O'], pos: ['N', 'V'] },
  { text: 'in New York', spans: [[3, 11, 'LOC']] },
  { text: 'Ada left', spans: [{ start: 0, end: 3, type: 'PER' }] },
];

const jsonLines = (records) => [records].flat().map(jsonOf).join('\n');

/** For each format of text, files that between them use all of its grammar. */
const TEXTS = {
  delimited: [
    'Sales in 2024\n\nday;amount;note;label\n13.02.2024;1.234,50 €;"two\nlines";x\n01.03.2024;(7,5);;y\nTotal;3;;\n',
    'sep=|\r\na|b|label\r\n1|"x"|p\r\n2| y |q\r\n',
    lines(6, (n) => `${'ab'[n % 2]}\t${n}" wheels\t"quoted" at first`),
    lines(8, (n) => (n ? `${n / 4},"Feb ${n}, 2024 9:30 PM",${n}%,${'xy'[n % 2]}` : 'a,b,c,label')),
    lines(4, (n) => `${n} 2.5 ${n % 2}`),
  ],
  json: [JSON.stringify(RECORDS, null, 1), JSON.stringify({ count: 2, data: RECORDS, next: null })],
  'json-lines': [jsonLines(RECORDS), '{"a": NaN, "b": 12345678901234567890, "label": -Infinity}\n"text"\n'],
  lines: ['One line.\n\nAnother, with a comma\n'],
  fasttext: ['__label__a __label__b one two\nthree __label__b\n'],
  'tribuo-text': ['a,b##one\n##two\n'],
  libsvm: ['2 3 2\n+1 1:-1e-3 007:2\n-1 0:1 # note\n 2:1\n'],
  conll: ['-DOCSTART- O\n\nword tag\n# id = 1\nNew York\tB-LOC\n.\tO\n\n#\tO\nAda\tS-PER\n'],
  conllu: [
    lines(4, (n) => `${['1-2', 1, 2, 2.1][n]}\tdel\tde\t${n % 2 ? 'ADP' : 'DET'}\t_\t_\t0\troot\t_\t_`),
  ],
  'tagged-table': [
    'Sentence #,Word,Tag\n1,New,B-LOC\n,York,I-LOC\n2,",",O\n',
    `tokens,tags\n"['a', 'b\\xe9']","[1, 0]"\n`,
  ],
  'tagged-json-lines': [jsonLines(TAGGED)],
  'tagged-json': [JSON.stringify(TAGGED)],
};

const TREES = {
  json: (random) => jsonOf(damageTree(random, pick(random, [RECORDS, { data: RECORDS }]))),
  'json-lines': (random) => jsonLines(damageTree(random, RECORDS)),
  'tagged-json-lines': (random) => jsonLines(damageTree(random, TAGGED)),
  'tagged-json': (random) => jsonOf(damageTree(random, TAGGED)),
};

function damagedText(random, format) {
  if (TREES[format] && oneIn(random, 2)) return Buffer.from(TREES[format](random));
  return damageBytes(random, pick(random, [...TEXTS[format], SAMPLES[format] ?? []].flat()));
}

async function samplesOf(source, options) {
  const [samples, reading] = [[], new Reading(options)];
  for await (const batch of source.read(reading)) for (const sample of batch) samples.push(sample);
  reading.finish();
  return samples;
}

/** Reads a file whole, and checks that each sample has the shape that its kind promises. */
async function read({ bytes, ...options }) {
  const samples = await samplesOf(await openBytes('data', bytes, options), options);
  for (const { input, output } of samples) {
    if (input.header) assert.equal(input.cells.length, input.header.names.length);
    else if (output && input.tokens) assert.equal(output.length, input.tokens.length);
    else if (input.names?.length && output !== undefined)
      assert.equal(input.values.length, input.names.length);
  }
  return samples;
}

const optionsFor = (random, format) => ({
  format: oneIn(random, 2) ? format : undefined,
  skipBadRows: oneIn(random, 2),
});

const textTarget = (format) => ({
  cases: 200,
  make: (random) => ({ bytes: damagedText(random, format), ...optionsFor(random, format) }),
  use: read,
});

/** For a container with a checksum, where damage must never change a cell unnoticed. */
const guardedTarget = (format, content) => ({
  cases: 100,
  make: (random) => ({
    bytes: Buffer.concat([content.subarray(0, 4), damageInPlace(random, content.subarray(4))]),
  }),
  async use({ bytes }) {
    const cellsOf = async (file) => (await read({ bytes: file, format })).map(({ input }) => input.cells);
    assert.deepEqual(await cellsOf(bytes), await cellsOf(content));
  },
});

const WORKBOOKS = ['report', 'shared-strings', 'inline-strings', 'iso-dates', 'from-1904', 'uncalculated'];
const WORKBOOK_PARTS = [
  ...[
    '_rels/.rels',
    'xl/_rels/workbook.xml.rels',
    'xl/workbook.xml',
    'xl/styles.xml',
    'xl/sharedStrings.xml',
  ],
  ...[1, 2, 3].map((sheet) => `xl/worksheets/sheet${sheet}.xml`),
];

async function damagedWorkbook(random) {
  const archive = await ZipArchive.open('data', accessTo(fixture(`${pick(random, WORKBOOKS)}.xlsx`)));
  const parts = {};
  for (const name of WORKBOOK_PARTS.filter((part) => archive.sizeOf(part))) {
    parts[name] = Buffer.alloc(0);
    for await (const chunk of archive.read(name)) parts[name] = Buffer.concat([parts[name], chunk]);
  }
  const names = Object.keys(parts);
  const name = pick(random, oneIn(random, 2) ? names.filter((part) => part.includes('/sheet')) : names);
  return zip({ ...parts, [name]: (oneIn(random, 3) ? damageBytes : damageXml)(random, parts[name]) });
}

const PARQUET_FILES = ['none', 'snappy', 'gzip', 'zstd', 'brotli', 'lz4', 'version2', 'delta', 'types'];

/** A file ends with its footer, the footer's length and four letters. */
function damagedParquet(random) {
  const bytes = fixture(`${pick(random, PARQUET_FILES)}.parquet`);
  const start = bytes.length - 8 - bytes.readUInt32LE(bytes.length - 8);
  const [pages, footer] = [bytes.subarray(0, start), bytes.subarray(start, -8)];
  const parts = oneIn(random, 2)
    ? [damageInPlace(random, pages), footer]
    : [pages, damageBytes(random, footer)];
  return Buffer.concat([...parts, Buffer.from(Uint32Array.of(parts[1].length).buffer), Buffer.from('PAR1')]);
}

const IDX_LABELS = Buffer.from('00000801000000020001', 'hex');
const IDX_FLOATS = Buffer.from('00000d030000000200000001000000013f8000007fc00000', 'hex');

const ENCODINGS = ['utf-8', 'utf-16le', 'utf-32be', 'latin1', 'gbk', 'euc-kr', 'cp850', 'iso-2022-jp'];

function encodedTexts() {
  const text = 'name,city\nZoë,Köln 😀\n';
  const records = readFileSync(new URL('../../fixtures/formats/code-pages.jsonl', import.meta.url), 'utf8');
  return [
    ...[text, `\ufeff${text}`].flatMap((form) => [Buffer.from(form), Buffer.from(form, 'utf16le')]),
    Buffer.from(Uint32Array.from(`\ufeff${text}`, (character) => character.codePointAt(0)).buffer),
    ...records.match(/.+/g).map((line) => Buffer.from(JSON.parse(line).hex, 'hex')),
  ];
}

export const fileTargets = {
  ...Object.fromEntries(Object.keys(TEXTS).map((format) => [format, textTarget(format)])),
  idx: {
    cases: 200,
    make: (random) => ({
      bytes: damageBytes(random, pick(random, [SAMPLES.idx, IDX_FLOATS])),
      labels: oneIn(random, 2) ? damageBytes(random, IDX_LABELS) : IDX_LABELS,
    }),
    async use({ bytes, labels }) {
      await read({ bytes });
      const format = new IdxFormat({ labels: 'labels' });
      await samplesOf(new BytesSource({ format }, bytes, new Map([['labels', labels]])));
    },
  },
  gzip: guardedTarget('delimited', gzipSync(SAMPLES.delimited)),
  zip: guardedTarget('xlsx', fixture('shared-strings.xlsx')),
  xlsx: {
    cases: 100,
    make: async (random) => ({ bytes: await damagedWorkbook(random), ...optionsFor(random, 'xlsx') }),
    use: read,
  },
  parquet: {
    cases: 120,
    make: (random) => ({ bytes: damagedParquet(random), format: 'parquet' }),
    use: read,
  },
  encodings: {
    cases: 200,
    make: (random) => ({
      bytes: damageBytes(random, pick(random, encodedTexts())),
      encoding: oneIn(random, 3) ? pick(random, ENCODINGS) : undefined,
    }),
    async use({ bytes, encoding }) {
      assert.ok(decodeDocument(bytes, encoding).isWellFormed());
      for (const { input } of await read({ bytes, encoding, format: 'lines' }))
        assert.ok(input.isWellFormed());
    },
  },
  /** What a reader lets through goes on to the inference of types, a learner, and a prediction. */
  training: {
    cases: 150,
    make(random) {
      const format = pick(random, Object.keys(TEXTS));
      return { bytes: damagedText(random, format), ...optionsFor(random, format) };
    },
    async use({ bytes, format, skipBadRows }) {
      const source = await openBytes('data', bytes, { format });
      const table = (await source.inputKind()) === 'table' && { target: 'label', learner: 'cart' };
      const model = await train(source, { ...table, skipBadRows, threads: 1 });
      const [{ input }] = await samplesOf(source, { skipBadRows });
      model.predict(input);
    },
  },
};
