import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { openBytes } from '../../src/formats/index.js';
import { read } from './read.js';
import { SAMPLES } from './samples.js';

describe.each(Object.entries(SAMPLES))('%s', (type, content) => {
  test('is told from its content, gzipped or not, and hashed as stored', async () => {
    for (const bytes of [content, gzipSync(content)]) {
      const { source, sha256 } = await read('download', bytes);
      expect(source.toJSON().format.type).toBe(type);
      expect(sha256).toBe(createHash('sha256').update(bytes).digest('hex'));
    }
  });
});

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

test('content that is beyond doubt overrules the extension', async () => {
  const { source } = await read('a.json', `[${SAMPLES['tagged-json-lines']}]`);
  expect(source.toJSON().format.type).toBe('tagged-json');
});

test('an ArrayBuffer is read like bytes, and text is refused', async () => {
  expect(await (await openBytes('a', new TextEncoder().encode(SAMPLES.json).buffer)).inputKind()).toBe(
    'table',
  );
  await expect(openBytes('a', SAMPLES.json)).rejects.toMatchObject({ code: 'BAD_ARGUMENT' });
});
