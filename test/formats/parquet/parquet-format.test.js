import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { read } from '../read.js';
import { fixture } from '../samples.js';

const NUMBERED = Array.from({ length: 300 }, (_, n) => ({
  id: n,
  half: n % 7 === 0 ? null : n / 2,
  colour: ['red', 'grün', '青'][n % 3],
  even: n % 2 === 0,
  list: [0, 1].slice(0, n % 3),
}));

test.each(['none', 'snappy', 'gzip', 'zstd', 'brotli', 'lz4', 'version2', 'checksums', 'delta'])(
  'the pages and row groups that Arrow writes with %s are read',
  async (name) => {
    const { objects, samples } = await read('data', fixture(`${name}.parquet`));
    expect(objects).toEqual(NUMBERED);
    expect(samples.at(-1).place.row).toBe(300);
  },
);

test('a gzipped file and an empty one are read', async () => {
  expect((await read('a.parquet.gz', gzipSync(fixture('none.parquet')))).objects).toEqual(NUMBERED);
  expect((await read('a.parquet', fixture('empty.parquet'))).samples).toEqual([]);
});

test('a table with more columns than are decoded at once is read', async () => {
  const { objects } = await read('a.parquet', fixture('wide.parquet'));
  expect(objects).toEqual([Object.fromEntries(Array.from({ length: 130 }, (_, n) => [`c${n}`, n]))]);
});

test('each type gives its cell, and long integers keep their digits', async () => {
  const { names, cells } = await read('a.parquet', fixture('types.parquet'));
  expect(names.map((name, column) => [name, cells[0][column], cells[1][column] ?? null])).toEqual([
    ['long', 123456789012345678n, null],
    ['unsigned', 2n ** 64n - 1n, 1],
    ['price', 19.99, null],
    ['account', -12345678901234567890n, 7],
    ['day', new Date('2020-10-14'), null],
    ['moment', new Date('2020-10-14T09:30Z'), null],
    ['category', 'a', 'b'],
    ['address.city', 'Oslo', null],
    ['address.floor', 2, null],
    ['__proto__', 'x', ''],
    ['nothing', null, null],
  ]);
});

/** The file with one stretch of bytes, given in hexadecimal, replaced by another. */
function patched(name, from, to) {
  const bytes = fixture(name);
  const at = bytes.indexOf(from, 0, 'hex');
  expect(at).toBeGreaterThan(0);
  bytes.write(to, at, 'hex');
  return bytes;
}

/** Where the values of the first page start: blocks of 256 deltas in 4 miniblocks. */
const DELTAS = fixture('delta.parquet').indexOf('800204', 0, 'hex');

function erased(name, position) {
  const bytes = fixture(name);
  const start = (position + bytes.length) % bytes.length;
  return bytes.fill(0xff, start, start + 11);
}

test.each([
  ['is cut short', () => fixture('none.parquet').subarray(0, 3000), /damaged or cut short/],
  ['fails a checksum', () => patched('checksums.parquet', '726564', '524544'), /fails its checksum/],
  [
    'has a run of a billion values',
    () => patched('none.parquet', '03000000800101', '05000000feffffff07'),
    /run is longer/,
  ],
  [
    'lacks a field in the header of a page',
    () => fixture('version2.parquet').fill(0x3c, 690, 691).fill(0x2c, 2201, 2202).fill(0x2c, 3188, 3189),
    /damaged/,
  ],
  ['has erased bytes in its footer', () => erased('none.parquet', -30), /number does not end|unknown type/],
  ['has erased bytes among its deltas', () => erased('delta.parquet', DELTAS), /number does not end/],
  ['has a vast row group', () => fixture('huge-group.parquet'), /smaller row groups/],
])('a file that %s is refused', (_, make, message) =>
  expect(read('a.parquet', make())).rejects.toThrow(message),
);
