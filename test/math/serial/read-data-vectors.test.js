import { Readable } from 'node:stream';
import { expect, it } from 'vitest';
import { readDataVectors } from '../../../src/math/index.js';

async function read(input, options, show = String) {
  const shown = [];
  for await (const vector of readDataVectors(input, options)) shown.push(show(vector));
  return shown;
}

const text = '# café\r\n1 0 2.5\r\n\r\n7:1 3:1 // two\r0\n4:-2';
const expected = ['0:1 2:2.5', '3:1 7:1', '0:0', '4:-2'];
const utf16 = () => Buffer.from(`\uFEFF${text}`, 'utf16le');

it.each([
  ['a string', text],
  ['UTF-8', Buffer.from(text)],
  ['UTF-8 with a byte-order mark', Buffer.from(`\uFEFF${text}`)],
  ['UTF-16LE', utf16()],
  ['UTF-16BE', utf16().swap16()],
])('reads %s the same at every chunk size', async (_, whole) => {
  expect(await read(whole)).toEqual(expected);
  for (let size = 1; size <= whole.length; size++) {
    const chunks = Array.from({ length: whole.length }, (_, next) =>
      whole.slice(next * size, (next + 1) * size),
    );
    expect(await read(chunks, { blankLines: 'zeros' })).toEqual(expected.toSpliced(1, 0, '0:0'));
  }
});

it('reads Node and web streams', async () => {
  expect(await read(Readable.from([Buffer.from(text)]))).toEqual(expected);
  expect(await read(new Blob([text]).stream())).toEqual(expected);
});

it('picks a type for each line, unless one is given', async () => {
  const types = (options) => read('2 3\n9:1', options, (vector) => vector.type);
  expect(await types()).toEqual(['byte', 'sparse-binary']);
  expect(await types({ type: 'float' })).toEqual(['float', 'float']);
});

it('names the file and line of a fault', async () => {
  await expect(read('1\n\n2 x\n', { file: 'v.txt' })).rejects.toThrow('v.txt line 3: "x" does not hold');
  await expect(read('1\n300', { type: 'byte' })).rejects.toMatchObject({
    code: 'BAD_DATA',
    place: { line: 2 },
  });
  await expect(read(7)).rejects.toThrow('Expected text, bytes or a stream');
});

it('stops at a line that never ends', async () => {
  const block = '1 '.repeat(2 ** 20);
  function* endless() {
    for (;;) yield block;
  }
  await expect(read(endless())).rejects.toMatchObject({ code: 'LIMIT', place: { line: 1 } });
});
