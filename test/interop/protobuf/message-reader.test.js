import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { StemmaError } from '../../../src/errors/stemma-error.js';
import { MessageReader } from '../../../src/interop/protobuf/message-reader.js';
import { MessageWriter } from '../../../src/interop/protobuf/message-writer.js';

const hex = (text) => Uint8Array.from(Buffer.from(text.replaceAll(' ', ''), 'hex'));
const read = (text, options) => new MessageReader(hex(text), 'Test', options);

describe('the wire format', () => {
  it('matches bytes worked out by hand', () => {
    const bytes = '08 9601  12 02 6869  1a 03 089601  22 06 03 8e02 9ea705';
    const written = new MessageWriter()
      .int32(1, 150)
      .string(2, 'hi')
      .message(3, new MessageWriter().int32(1, 150))
      .int32s(4, [3, 270, 86942]);
    expect(written.finish()).toEqual(hex(bytes));
    const message = read(bytes);
    expect([message.int32(1), message.string(2), message.message(3, 'Inner').int32(1)]).toEqual([
      150,
      'hi',
      150,
    ]);
    expect(message.int32s(4)).toEqual([3, 270, 86942]);
  });

  it('reads back every kind of field', () => {
    const kinds = {
      int32: fc.integer(),
      int64: fc.maxSafeInteger(),
      bool: fc.boolean(),
      float: fc.float(),
      double: fc.double(),
      string: fc.string({ unit: 'binary' }),
      bytes: fc.uint8Array(),
      int32s: fc.array(fc.integer()),
      int64s: fc.array(fc.maxSafeInteger()),
      floats: fc.array(fc.float()),
      doubles: fc.array(fc.double()),
    };
    fc.assert(
      fc.property(fc.record(kinds), (record) => {
        const fields = Object.entries(record);
        const writer = new MessageWriter();
        for (const [field, [kind, value]] of fields.entries()) writer[kind](field + 1, value);
        const message = new MessageReader(writer.finish(), 'Test');
        for (const [field, [kind, value]] of fields.entries())
          expect(message[kind](field + 1)).toEqual(value);
      }),
    );
  });

  it('gives absent fields their defaults', () => {
    const empty = read('');
    expect([empty.has(1), empty.int32(1), empty.string(1), empty.bool(1)]).toEqual([false, 0, '', false]);
    expect([empty.doubles(1), empty.messages(1, 'Inner'), empty.any(1).name]).toEqual([[], [], '']);
  });

  it('joins packed and unpacked numbers, keeps the last scalar and merges messages', () => {
    expect(read('08 01  0a 02 0203  08 04').int32s(1)).toEqual([1, 2, 3, 4]);
    expect(read('08 01  08 02').int32(1)).toBe(2);
    const merged = read('0a 02 0801  0a 02 1002').message(1, 'Inner');
    expect([merged.int32(1), merged.int32(2)]).toEqual([1, 2]);
  });

  it('copies unaligned little-endian arrays out of a Buffer', () => {
    const message = new MessageReader(Buffer.from(hex('0a 08 000000000000f03f  12 03 010203')), 'Test');
    expect(message.array(1, Float64Array)).toEqual(Float64Array.of(1));
    expect(() => message.array(2, Int32Array)).toThrow('field 2 has 3 bytes');
  });

  it('unpacks an Any by its type', () => {
    const bytes = new MessageWriter().any(1, 'some.where.Thing', new MessageWriter().int32(1, 7)).finish();
    const message = new MessageReader(bytes, 'Test');
    expect(message.message(1, 'Any').string(1)).toBe('type.googleapis.com/some.where.Thing');
    expect(message.unpack(1, 'Thing').int32(1)).toBe(7);
    expect(() => message.unpack(1, 'Other')).toThrow('field 1 holds Thing where Other belongs');
  });
});

describe('bad bytes', () => {
  it('names the message and the field', () => {
    expect(() => read('0a 05 01')).toThrow('not a valid Test: its fields cannot be read');
    expect(() => read('08 01').string(1)).toThrow('field 1 has the unexpected wire type Varint');
    expect(() => read('0a 01 ff').string(1)).toThrow('field 1 cannot be read');
    expect(() => read('0a 01 ff', { code: 'BAD_MODEL' }).message(1, 'Inner')).toThrow(
      expect.objectContaining({ code: 'BAD_MODEL', message: expect.stringContaining('Inner') }),
    );
  });

  it('never rounds a 64-bit integer', () => {
    const message = new MessageReader(new MessageWriter().int64(1, 2n ** 53n + 1n).finish(), 'Test');
    expect(message.bigint(1)).toBe(2n ** 53n + 1n);
    expect(() => message.int64(1)).toThrow('9007199254740993 is beyond');
  });

  it('limits nesting', () => {
    let message = read('');
    for (let depth = 0; depth < 100; depth++) message = message.message(1, 'Inner');
    expect(() => message.message(1, 'Inner')).toThrow(expect.objectContaining({ code: 'LIMIT' }));
  });

  it('throws only StemmaError', () => {
    const bytes = fc.array(fc.oneof(fc.nat(18), fc.nat(255)), { maxLength: 12 });
    const methods = fc.constantFrom('int32s', 'int64s', 'floats', 'doubles', 'strings', 'bool', 'any');
    fc.assert(
      fc.property(bytes, methods, (numbers, method) => {
        try {
          new MessageReader(Uint8Array.from(numbers), 'Test')[method](1);
        } catch (error) {
          expect(error).toBeInstanceOf(StemmaError);
        }
      }),
      { numRuns: 3000 },
    );
  });
});
