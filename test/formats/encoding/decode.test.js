import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeDocument } from '../../../src/formats/decode-document.js';
import { LinesFormat } from '../../../src/formats/index.js';
import { read, readChunked } from '../read.js';
import { fixture } from '../samples.js';

const encoded = String(fixture('code-pages.jsonl'))
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));
const lines = ({ samples }) => samples.map(({ input }) => input);

describe.each(encoded)('$text, as Python writes it in $codec,', ({ text, hex }) => {
  const bytes = Buffer.from(hex, 'hex');

  test('is detected in a document, and in a stream of single bytes', async () => {
    expect(decodeDocument(bytes)).toBe(text);
    expect(lines(await readChunked(new LinesFormat(), bytes, [1]))).toEqual([text]);
  });
});

describe('a code page', () => {
  const russian = encoded.find(({ codec }) => codec === 'cp1251');

  test('is found when the first megabyte is ASCII', async () => {
    const ascii = Buffer.from(`n\ttext\n${`1\t${'plain '.repeat(100)}\n`.repeat(2000)}2\t`);
    const { cells, notes } = await read('a.tsv', Buffer.concat([ascii, Buffer.from(russian.hex, 'hex')]));
    expect(cells.at(-1)[1]).toBe(russian.text);
    expect(notes).toMatch(/read as windows-1251, which gives "Доставка/);
  });

  test('that is in doubt is named with its rival', async () => {
    const { notes } = await read('a.csv', Buffer.from('name,n\nVe\xe8er,1\n', 'latin1'));
    expect(notes).toMatch(/windows-1252, which gives "Veèer,1", but it could also be .*"Večer,1"/);
  });

  test('that is given is used without a warning, under any usual name', async () => {
    for (const encoding of ['cp1250', 'latin-2', 'ISO_8859-2']) {
      const found = await read('a.csv', Buffer.from('name,n\nVe\xe8er,1\n', 'latin1'), { encoding });
      expect(found).toMatchObject({ cells: [['Večer', '1']], notes: '' });
    }
  });

  test('that is unknown, or that the bytes do not fit, is refused', async () => {
    const bytes = Buffer.from('a,b\n1,2\n3,\xe9\n', 'latin1');
    await expect(read('a.csv', bytes, { encoding: 'klingon' })).rejects.toThrow(/"klingon" is unknown/);
    await expect(read('a.csv', bytes, { encoding: 'utf8' })).rejects.toThrow(
      /line 3: The text is not valid utf-8/,
    );
  });

  test('is Western for an English document with a stray byte or two', () => {
    const text = `${'Plain words. '.repeat(20)}\xfe DeLuxe\xfd \xff`;
    expect(decodeDocument(Buffer.from(text, 'latin1'))).toBe(text);
  });

  test('is reported for a document', () => {
    const guesses = [];
    for (const bytes of [Buffer.from('é'), Buffer.from(russian.hex, 'hex')]) {
      decodeDocument(bytes, undefined, (encoding) => guesses.push(encoding));
    }
    expect(guesses).toEqual(['windows-1251']);
  });
});

test('UTF-8 with a stray byte stays UTF-8, with a warning', async () => {
  const bytes = Buffer.concat([Buffer.from('青い空 café\n'), Buffer.from('caf\xe9\n', 'latin1')]);
  const found = await read('a.txt', bytes);
  expect(lines(found)).toEqual(['青い空 café', 'café']);
  expect(found.notes).toContain('is UTF-8 but for some bytes');
});

test('UTF-32 is read by its mark', () => {
  const codes = Uint32Array.from('\ufeffa😀', (character) => character.codePointAt(0));
  expect(decodeDocument(new Uint8Array(codes.buffer))).toBe('a😀');
});

test('a character across two chunks is the same at every size of chunk', async () => {
  const line = 'é青😀'.repeat(9);
  const expected = Array(1800).fill(line);
  const bytes = Buffer.from(expected.join('\r\n'));
  for (const size of [1, 2, 3, 5, 7, 65_535, 65_537]) {
    expect(lines(await readChunked(new LinesFormat(), bytes, [size]))).toEqual(expected);
  }
});

test('any Unicode text is kept as it is', () =>
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme' }), (text) => {
      expect(decodeDocument(Buffer.from(`a${text}`))).toBe(`a${text}`);
      expect(decodeDocument(Buffer.from(`\ufeffa${text}`, 'utf16le'))).toBe(`a${text}`);
    }),
  ));

test('one Japanese mail does not make a whole corpus ISO-2022-JP', async () => {
  const text = `\x1b$B$3\x1b(B\n${'plain\n'.repeat(30_000)}café\n`;
  expect((await read('a.txt', text, { format: 'lines' })).samples.at(-1).input).toBe('café');
});

test('half of a surrogate pair is not valid UTF-32', () => {
  expect(() => decodeDocument(Buffer.from('fffe000000d80000', 'hex'))).toThrow('not valid utf-32le');
});
