import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decode, encode } from '../../../src/enclave/protocol/codec.js';
import { TableRow } from '../../../src/index.js';

const message = (json) => {
  const text = Buffer.from(json);
  return Buffer.concat([Buffer.from(Uint32Array.of(text.length).buffer).reverse(), text, Buffer.alloc(8)]);
};

describe('the codec', () => {
  it('gives back any plain value', () => {
    const key = fc.oneof(fc.string(), fc.constantFrom('$', 'names', 'values', '__proto__'));
    const value = fc.anything({
      key,
      withBigInt: true,
      withDate: true,
      withTypedArray: true,
      stringUnit: 'binary',
    });
    fc.assert(fc.property(value, (given) => void expect(decode(encode(given))).toEqual(given)));
  });

  it('keeps what JSON would change', () => {
    const given = [Number.NaN, -0, -Infinity, undefined, 2n ** 70n, '\ud800', { $: ['date', '0'] }];
    expect(decode(encode(given))).toStrictEqual(given);
    expect(Object.keys(decode(encode(JSON.parse('{"__proto__": 1}'))))).toEqual(['__proto__']);
  });

  it('writes a header, or the names of vectors, once', () => {
    const [header, names] = [{ names: ['a'], decimalMark: ',' }, ['x', 'y']];
    const given = [1, 2].flatMap((value) => [
      new TableRow(header, [value]),
      { names, values: Float32Array.of(value, 0) },
    ]);
    const read = decode(encode(given));
    expect(read).toStrictEqual(given);
    expect(read[0].header).toBe(read[2].header);
    expect(read[1].names).toBe(read[3].names);
  });

  it('refuses what it would lose', () => {
    const circle = {};
    circle.self = circle;
    expect(() => encode(circle)).toThrow(/holds itself/);
    expect(() => encode(new Map())).toThrow(/A Map cannot be sent/);
    expect(() => encode(Promise.resolve())).toThrow(/A Promise cannot be sent/);
  });

  it.each([
    ['an unknown tag', '[{"$":["code"]},[]]'],
    ['an array beyond the end', '[{"$":["array",0,0,9]},[]]'],
    ['an array before the start', '[{"$":["array",0,-40,0]},[]]'],
    ['one array twice', '[[{"$":["array",8,0,8]},{"$":["array",8,0,8]}],[]]'],
    ['deep nesting', `[${'['.repeat(300)}${']'.repeat(300)},[]]`],
  ])('refuses %s', (_, json) => {
    expect(() => decode(message(json))).toThrow('The message is malformed.');
  });
});
