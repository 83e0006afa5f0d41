import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Run } from '../../../src/compute/run.js';
import { StemmaError } from '../../../src/errors/stemma-error.js';
import { readWordVectors } from '../../../src/interop/word-vectors/read-word-vectors.js';
import { readVectorLine } from '../../../src/interop/word-vectors/vector-line.js';

function read(content, { maxWords, onNote } = {}) {
  async function* open() {
    yield Buffer.from(content);
  }
  return readWordVectors({ name: 'vectors.txt', open }, new Run({ onNote }), maxWords);
}

const GLOVE = 'café 1 -0.5\n__proto__ 2.5e-1 +4\n10 .5 3.\n';

test.each([
  ['GloVe', GLOVE],
  ['word2vec', `3 2\n${GLOVE}`],
  ['fastText, with a space at the end of each line', `3 2\n${GLOVE.replaceAll('\n', ' \n')}`],
  ['tabs, CRLF and blank lines', `\r\n${GLOVE.replaceAll(' ', '\t').replaceAll('\n', '\r\n\r\n')}`],
  ['a byte-order mark and no last line break', `\ufeff3 2\n${GLOVE.trim()}`],
  ['decomposed accents', GLOVE.normalize('NFD')],
  ['UTF-16', Buffer.from(`\ufeff${GLOVE}`, 'utf16le')],
  ['gzip', gzipSync(GLOVE)],
])('reads %s', async (_, content) => {
  const vectors = await read(content);
  expect(vectors.size).toBe(3);
  expect(['café', '__proto__', '10'].flatMap((word) => [...vectors.find(word)])).toEqual([
    1, -0.5, 0.25, 4, 0.5, 3,
  ]);
});

test('reads words that hold or are spaces, as the published files have', async () => {
  const vectors = await read('4 2\na 1 2\n. . . 3 4\n\u00a0 5 6\n 7 8\n');
  expect(['. . .', '\u00a0'].map((word) => vectors.find(word)[0])).toEqual([3, 5]);
});

test('averages known words, as written or else in lower case', async () => {
  const vectors = await read('Apple 8 0\napple 2 0\npie 0 6\n');
  expect([...vectors.average(['Apple', 'APPLE', 'Pie', 'pie', 'crumble'])]).toEqual([2.5, 3]);
  expect(vectors.average(['constructor'])).toBeUndefined();
});

test('uses the first vector of a repeated word, and says so', async () => {
  const notes = [];
  const vectors = await read('a 1 1\na 2 2\nb 3 3\n', { onNote: ({ message }) => notes.push(message) });
  expect([vectors.find('a')[0], vectors.find('b')[0]]).toEqual([1, 3]);
  expect(notes).toEqual([expect.stringMatching(/repeats words, such as "a"/)]);
});

test('stops after maxWords', async () => {
  expect((await read('9 2\na 1 1\nb 2 2\nbroken\n', { maxWords: 2 })).size).toBe(2);
});

test('keeps vectors apart across pages', async () => {
  const words = Array.from({ length: 40 }, (_, word) => word);
  const vectors = await read(words.map((word) => `w${word}${` ${word % 7}`.repeat(60_000)}\n`).join(''));
  expect(words.map((word) => vectors.find(`w${word}`).at(-1))).toEqual(words.map((word) => word % 7));
});

test.each([
  ['a 1 2\nb 3\n', 'line 2: "b" has 1 number, and the file\'s vectors have 2'],
  ['a 1 2\n7 3\n', 'line 2: "7" has 1 number,'],
  ['a 1 2\n\nb 3 4 5\n', 'line 3: "b" has 3 numbers'],
  ['a 0,5 2\n', 'line 1: "0,5" in the vector of "a" is not a finite number'],
  ['a nan 2\n', '"nan" in the vector'],
  ['a 1e39 2\n', '"1e39" in the vector'],
  ['a 0x1 2\n', '"0x1" in the vector'],
  ['a,1,2\n', 'line 1: There is no vector here'],
  ['3 2\na 1 2\n', 'announces 3 words, and 1 follow'],
  ['1 99999999999\n', 'Vectors may have 65536 numbers'],
  ['\n', 'holds no word vectors'],
  ['PK\x03\x04', 'zip archive'],
  [
    Buffer.concat([
      Buffer.from('1 300\nthe '),
      Buffer.from(Float32Array.from({ length: 300 }, (_, i) => Math.sin(i)).buffer),
    ]),
    'binary file',
  ],
])('refuses bad file %#', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test('reads any number as JavaScript does', () => {
  const number = fc.double({ min: -1e9, max: 1e9, noNaN: true });
  const spelt = fc.oneof(
    number.map(String),
    fc.tuple(number, fc.nat(18)).map(([value, digits]) => value.toFixed(digits)),
  );
  fc.assert(
    fc.property(fc.array(spelt, { minLength: 1 }), (fields) => {
      const vector = new Float32Array(fields.length);
      expect(readVectorLine(`word ${fields.join(' ')}`, vector)).toBe('word');
      expect(vector).toEqual(Float32Array.from(fields, Number));
    }),
  );
});

test('reads any text, or refuses it with a message', async () => {
  const text = fc.string({ unit: fc.constantFrom(...'12 .-e\na\t', ' 1', '\n', '\0', 'é'), maxLength: 30 });
  await fc.assert(
    fc.asyncProperty(text, async (content) => {
      const result = await read(content).catch((error) => error);
      expect(result instanceof StemmaError || result.size > 0).toBe(true);
    }),
  );
});
