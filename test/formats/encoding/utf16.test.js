import { describe, expect, test } from 'vitest';
import { decodeDocument } from '../../../src/formats/decode-document.js';
import { read } from '../read.js';
import { fixture } from '../samples.js';

const legacy = String(fixture('code-pages.jsonl'))
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

const texts = [
  ...new Set(legacy.map(({ text }) => text)),
  'मेरा सामान अभी तक नहीं पहुँचा है',
  'என் பொதி இன்னும் வரவில்லை',
  'সতর্কবার্তা',
  '배송이빠르고품질도좋아요,部屋はきれいでした,这个产品质量很好',
  'Спасибо 😀😀😀😀',
  'Plain words',
];

describe.each(texts)('%s', (text) => {
  test('is read from UTF-16 without a mark, in either order of bytes', () => {
    const bytes = Buffer.from(`${text}\n`, 'utf16le');
    expect(decodeDocument(bytes)).toBe(`${text}\n`);
    expect(decodeDocument(bytes.swap16())).toBe(`${text}\n`);
  });

  test('stays UTF-8 with a NUL at an even or an odd place', () => {
    for (const end of ['\0\n', ' \0\n']) expect(decodeDocument(Buffer.from(text + end))).toBe(text + end);
  });
});

test.each(legacy)('$text stays $codec with a NUL at an even or an odd place', ({ text, hex }) => {
  for (const end of ['\0\n', ' \0\n'])
    expect(decodeDocument(Buffer.concat([Buffer.from(hex, 'hex'), Buffer.from(end)]))).toBe(text + end);
});

test('a table of single digits with a NUL is not UTF-16, though every other byte is a tab', () => {
  const text = `${'1\t2\t3\n'.repeat(20)}4\0`;
  expect(decodeDocument(Buffer.from(text))).toBe(text);
});

test.each(['größe', 'größen'])('such a table stays in its code page under the header %s', (name) => {
  const text = `${name}\tb\tc\n${'1\t2\t3\n'.repeat(20)}4\0\n`;
  expect(decodeDocument(Buffer.from(text, 'latin1'))).toBe(text);
});

test('such a table stays UTF-8 where the sample that is judged ends inside a character', () => {
  const text = `${`${'1\t2\t3\n'.repeat(20)}4\0`.repeat(80).slice(0, 8191)}é`;
  expect(decodeDocument(Buffer.from(text))).toBe(text);
});

test('a short Russian table with a NUL in a cell keeps its rows', async () => {
  const { cells } = await read('a.csv', 'отзыв,оценка\nочень хорошо\0,5\nплохо,1\n');
  expect(cells.map((row) => row[1])).toEqual(['5', '1']);
});
