import { expect, it } from 'vitest';
import { MessageReader } from '../../../src/interop/protobuf/message-reader.js';
import { MessageWriter } from '../../../src/interop/protobuf/message-writer.js';
import { readProvenance } from '../../../src/interop/tribuo/provenance.js';

/** Reads one object whose members, numbered from 1, are `[key, type, text]` or `[key, indices of a list]`. */
function read(members) {
  const root = new MessageWriter();
  const object = new MessageWriter().string(2, 'top').string(3, 'example.Top');
  members.forEach(([key, type, text], position) => {
    const member = new MessageWriter().int32(1, position + 1);
    if (Array.isArray(type)) root.message(4, member.int32s(2, type));
    else
      root.message(
        2,
        member
          .string(3, text)
          .string(5, `olcut.${type}Provenance`)
          .bool(6, type === 'Object'),
      );
    object.message(5, new MessageWriter().string(1, key).int32(2, position + 1));
  });
  return readProvenance(new MessageReader(root.message(1, object).finish(), 'RootProvenanceProto'));
}

it('keeps as text the numbers that JSON would change, and any key as a key', () => {
  const tree = read([
    ['seed', 'Long', '9007199254740993'],
    ['limit', 'Double', 'Infinity'],
    ['__proto__', 'Int', '3'],
    ['all', [2, 3]],
  ]);
  expect(JSON.stringify(tree)).toBe(
    '{"class-name":"example.Top","seed":"9007199254740993","limit":"Infinity","__proto__":3,"all":["Infinity",3]}',
  );
});

it('takes passwords out', () => {
  const tree = read([
    ['password', 'String', 'hunter2'],
    ['url', 'URL', 'https://ann:hunter2@example.org/data.csv'],
    ['connectionString', 'String', 'jdbc:postgresql://example.org/db?password=hunter2&ssl=true'],
  ]);
  expect(JSON.stringify(tree)).not.toContain('hunter2');
  expect(tree.connectionString).toBe('jdbc:postgresql://example.org/db?password=***&ssl=true');
});

it('refuses cycles, loose ends, and lists that double at every level', () => {
  expect(() => read([['self', 'Object', 'top']])).toThrow('nested more than 64 deep');
  expect(() => read([['list', [7]]])).toThrow('it refers to 7');
  const doubling = Array.from({ length: 50 }, (_, level) => [
    `${level}`,
    level < 49 ? [level + 2, level + 2] : [],
  ]);
  expect(() => read(doubling)).toThrow('repeats');
});
