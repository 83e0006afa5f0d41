import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { JsonFormat } from '../../../src/formats/index.js';
import { read, readChunked } from '../read.js';

const RECORDS = [
  { text: 'a "b" \\ ] }', score: 1.5, tags: ['x', 'y'] },
  { score: null, text: 'Zürich', seen: true },
];
const asLines = (records, space) => records.map((record) => JSON.stringify(record, null, space)).join('\n');

test.each([
  ['an array', JSON.stringify(RECORDS)],
  ['an indented array', JSON.stringify(RECORDS, null, 2).replaceAll('\n', '\r\n')],
  ['lines', `\n${asLines(RECORDS)}\n\n`],
  ['indented objects one after another', asLines(RECORDS, 1)],
  ['UTF-16', Buffer.from(`\ufeff${asLines(RECORDS)}`, 'utf16le')],
  ['Latin-1', Buffer.from(JSON.stringify(RECORDS), 'latin1')],
])('records are read from %s, whatever the file is called', async (_, content) => {
  for (const name of ['a.json', 'a.jsonl', 'a'])
    expect((await read(name, content)).objects, name).toEqual(RECORDS);
});

test('records are found inside an object that wraps them', async () => {
  const { objects, notes } = await read('a.json', JSON.stringify({ count: 2, data: RECORDS, next: null }));
  expect(objects).toEqual(RECORDS);
  expect(notes).toContain('under "data"');
});

test('inner objects become columns, and any key is a name', async () => {
  const { names } = await read('a.jsonl', '{"a":{"b":1,"c":{"d":2}},"__proto__":3}');
  expect(names).toEqual(['a.b', 'a.c.d', '__proto__']);
});

test("long integers keep their digits, and Python's NaN is missing", async () => {
  const { cells } = await read(
    'a.jsonl',
    '{"id":123456789012345678,"x":NaN,"y":-Infinity,"z":"NaN 1234567890123456789"}',
  );
  expect(cells).toEqual([['123456789012345678', null, -Infinity, 'NaN 1234567890123456789']]);
});

describe('a fault is reported with its line', () => {
  test.each([
    ['a.jsonl', '{"a":1}\n{"a":}\n{"a":3}', /line 2: .* is not valid JSON/],
    ['a.jsonl', '{"a":1}\n[1]\n{"a":3}', /line 2: .* is not an object/],
    ['a.json', '[\n{"a":1},\n{"a":2}\n{"a":3}]', /line 4: Expected "," or "]"/],
    ['a.json', '[\n{"a":1},\n{"a":"b}]', /line 3: The value that starts here never ends/],
    ['a.json', '[\n{"a":1},\n', /The JSON ends where/],
    ['a.json', '{"a":{"0":1,"1":2},"b":{"0":3,"1":4}}', /orient="records"/],
    ['a.json', `[{"a":${'['.repeat(1e5)}${']'.repeat(1e5)}}]`, /line 1: .*nested more than 64/],
    ['a.jsonl', `{"${'k'.repeat(2000)}":{"a":1}}`, /line 1: .*over 1024 characters/],
  ])('%# in %s', (name, text, message) => expect(read(name, text)).rejects.toThrow(message));

  test.each(['```json', '// exported today'])('such as %s above the data', (above) =>
    expect(read('a.json', `${above}\n[{"a": 1}]`, { skipBadRows: true })).rejects.toThrow(
      /line 1: Expected "\[" or "{"/,
    ),
  );

  test('or skipped and counted', async () => {
    const found = await read('a.json', '[{"a":1},{"a":oops},{"a":3}]', { skipBadRows: true });
    expect(found).toMatchObject({ cells: [[1], [3]], skipped: 1 });
  });
});

test('any array agrees with JSON.parse, across the ends of chunks', () => {
  const text = fc.string({ unit: fc.constantFrom(...'a"\\{}[],: \n青') });
  const value = fc.oneof(text, fc.integer(), fc.boolean(), fc.constant(null), fc.array(text));
  return fc.assert(
    fc.asyncProperty(
      fc.array(fc.dictionary(text, value)),
      fc.nat(2),
      fc.nat(60),
      async (records, indent, shift) => {
        // A stream is decoded in pieces only after its first 64 KiB.
        const padding = `["é"${' '.repeat(2 ** 16 - shift)},`;
        const json = JSON.stringify([...records, {}], null, indent);
        const { objects } = await readChunked(new JsonFormat(), Buffer.from(padding + json.slice(1)), [
          2 ** 16,
          ...Array(999).fill(3),
        ]);
        expect(objects.slice(1)).toEqual(JSON.parse(json));
      },
    ),
  );
});

test('keeps a long integer beside a string of millions of escapes', async () => {
  const { cells } = await read('a.jsonl', `{"id": 12345678901234567890, "text": "${'\\n'.repeat(8e6)}"}\n`);
  expect([cells[0][0], cells[0][1].length]).toEqual(['12345678901234567890', 8e6]);
});

test('does not take a long list in the first record for the records', async () => {
  const record = JSON.stringify({ label: 'a', values: Array(500_000).fill(0.1234567) });
  expect((await read('data', `${record}\n${record}\n`)).cells.map(([label]) => label)).toEqual(['a', 'a']);
});

test('shows where a long record goes wrong', () =>
  expect(read('a.jsonl', `{"text": "${'x'.repeat(200)}", "n": 1 "m": 2}\n`)).rejects.toThrow(
    /after "x+\\", \\"n\\": 1 "/,
  ));

test('shows where a long record has a word without quotes', () =>
  expect(
    read('a.jsonl', `{"text": "${'x'.repeat(200)}", "n": True, "more": "of the record"}\n`),
  ).rejects.toThrow(/token 'T'" after "x+\\", \\"n\\": "/));
