import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ConllFormat } from '../../../src/index.js';
import { read, readChunked } from '../read.js';

const CLEAN = 'José NP B-PER\nsaw VB O\n# # O\nLima NP B-LOC\n. . O\n\nAna NP B-PER\nleft VB O\n\n';
const SENTENCES = [
  [
    ['José', 'saw', '#', 'Lima', '.'],
    ['B-PER', 'O', 'O', 'B-LOC', 'O'],
  ],
  [
    ['Ana', 'left'],
    ['B-PER', 'O'],
  ],
];
const pairsOf = ({ samples }) => samples.map(({ input, output }) => [input.tokens, output]);

it.each([
  ['as it is', CLEAN],
  ['with tabs', CLEAN.replaceAll(' ', '\t')],
  ['with aligned columns', CLEAN.replaceAll(' ', '   ')],
  ['with CRLF and a byte-order mark', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
  ['with CR', CLEAN.replaceAll('\n', '\r')],
  ['with spaces at the ends of lines', CLEAN.replaceAll('\n', ' \n')],
  ['with empty cells from a spreadsheet', CLEAN.replaceAll(' ', '\t').replaceAll('\n', '\t\t\n')],
  ['with no last line break', CLEAN.trim()],
  ['with more blank lines', `\n\n${CLEAN.replaceAll('\n\n', '\n\n\n')}`],
  ['with documents', `-DOCSTART- -X- O\n\n${CLEAN.replace('\n\n', '\n-DOCSTART- -X- O\n')}`],
  ['with comments', `# from the wire desk\n${CLEAN.replace('\n\n', '\n\n# id = 2\n')}`],
  ['with a header', `word pos tag\n${CLEAN}`],
  ['in Latin-1', Buffer.from(CLEAN, 'latin1')],
  ['in UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
])('detects and reads a file %s', async (_name, content) => {
  expect(pairsOf(await read('data.txt', content))).toEqual(SENTENCES);
});

it('gives each column under its position and its name, and the line of each sentence', async () => {
  const { samples } = await read('data.txt', CLEAN, { header: ['form', '__proto__', 'entity'] });
  const columns = new Map(Object.entries(samples[1].input));
  expect([columns.get('2'), columns.get('__proto__')]).toEqual([
    ['NP', 'VB'],
    ['NP', 'VB'],
  ]);
  expect(samples.map(({ place }) => place.line)).toEqual([1, 7]);
});

it('keeps the spaces inside tokens that tabs part', async () => {
  expect(pairsOf(await read('data.conll', 'New York\tB-LOC\nis\tO\n'))).toEqual([
    [
      ['New York', 'is'],
      ['B-LOC', 'O'],
    ],
  ]);
});

describe('a line without its tag', () => {
  const broken = CLEAN.replace('left VB O', 'left VB');
  it('is refused with its place', () =>
    expect(read('data.conll', broken)).rejects.toThrow('data.conll line 8: "left VB" has 2 columns'));
  it('loses its whole sentence if bad rows are skipped', async () =>
    expect(pairsOf(await read('data.conll', broken, { skipBadRows: true }))).toEqual(SENTENCES.slice(0, 1)));
});

it('reads what was written, in chunks of any size', () => {
  const word = fc.string({
    unit: fc.constantFrom(...'aZ9#"\',.-_\\é語😀\u00a0'),
    minLength: 1,
    maxLength: 4,
  });
  const sentence = fc.array(fc.tuple(word, fc.constantFrom('O', 'B-X')), { minLength: 1 });
  const sizes = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 });
  return fc.assert(
    fc.asyncProperty(
      fc.array(sentence, { minLength: 1 }),
      fc.constantFrom(' ', '\t'),
      fc.constantFrom('\n', '\r\n'),
      sizes,
      async (all, gap, end, chunks) => {
        const text = all.map((rows) => rows.map((row) => row.join(gap) + end).join('')).join(end);
        const expected = all.map((rows) => [0, 1].map((column) => rows.map((row) => row[column])));
        expect(pairsOf(await readChunked(new ConllFormat(), Buffer.from(text), chunks))).toEqual(expected);
        expect(pairsOf(await read('data.conll', text, { task: 'tag' }))).toEqual(expected);
      },
    ),
  );
});
