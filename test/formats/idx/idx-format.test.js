import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { builtInFormats as formats } from '../../../src/formats/built-in-formats.js';
import { IdxFormat } from '../../../src/formats/index.js';
import { openFile } from '../../../src/node/sources/open-file.js';
import { scratchFolder } from '../../support/scratch.js';
import { hasSharedData, sharedData } from '../../support/shared-data.js';
import { read, readChunked, readSource } from '../read.js';

const scratch = scratchFolder();
const open = (path) => readSource((onNote) => openFile(path, { formats, onNote }));
const values = ({ samples }) => samples.map(({ input }) => [...input.values]);

const idx = (type, sizes, body) =>
  Buffer.concat([
    Buffer.of(0, 0, type, sizes.length),
    Buffer.from(Uint32Array.from(sizes).buffer).swap32(),
    Buffer.from(body),
  ]);

test('images find their labels, gzipped or not', async () => {
  scratch.write('a-labels-idx1-ubyte.gz', gzipSync(idx(8, [2], [7, 9])));
  const found = await open(scratch.write('a-images-idx3-ubyte', idx(8, [2, 1, 2], [0, 255, 3, 4])));
  expect(values(found)).toEqual([
    [0, 255],
    [3, 4],
  ]);
  expect(found.samples.map(({ output }) => output)).toEqual([7, 9]);
});

test.each([
  [0x09, 'ff', -1],
  [0x0b, 'fffe', -2],
  [0x0c, '00010000', 65_536],
  [0x0d, '3fc00000', 1.5],
  [0x0e, 'c004000000000000', -2.5],
])('type %i is big-endian, in chunks of any size', async (type, hex, value) => {
  const bytes = idx(type, [1500, 1], Buffer.from(hex.repeat(1500), 'hex'));
  expect(values(await readChunked(new IdxFormat(), bytes, [1, 5, 700]))).toEqual(Array(1500).fill([value]));
});

test.each([
  [idx(8, [2 ** 32 - 1, 2], [1, 2]), /promises 4294967295 records, and the file has 1/],
  [idx(8, [1, 2], [1, 2, 3]), /the file has more/],
  [idx(8, [1, 2 ** 31, 2 ** 31], []), /can have from 1 to 4,194,304/],
])('a header that lies is refused (%#)', (bytes, message) =>
  expect(read('a', bytes)).rejects.toThrow(message),
);

test('labels of another number are refused', async () => {
  scratch.write('b-labels', idx(8, [1], [7]));
  await expect(open(scratch.write('b-images', idx(8, [2, 1], [1, 2])))).rejects.toThrow(/It has 1 labels/);
});

test.skipIf(!hasSharedData)("MNIST's test set starts with its well-known digits", async () => {
  const { samples } = await open(sharedData('mnist/t10k-images-idx3-ubyte.gz'));
  expect([samples.length, samples[0].input.values.length]).toEqual([10_000, 784]);
  expect(samples.slice(0, 5).map(({ output }) => output)).toEqual([7, 2, 1, 0, 4]);
});
