import { expect, it } from 'vitest';
import { openBytes } from '../../../src/formats/index.js';
import { train } from '../../../src/index.js';

const tokens = ['Ana', 'saw', 'New', 'York'];
const text = tokens.join(' ');
const tags = ['B-PER', 'O', 'B-LOC', 'I-LOC'];
const regions = [
  { start: 0, end: 3, labels: ['PER'] },
  { start: 8, end: 16, labels: ['LOC'] },
];
const RECORDS = [
  { tokens, tags },
  { id: 7, words: tokens, ner_tags: tags },
  {
    tokens,
    spans: [
      { start: 0, end: 1, type: 'PER' },
      { start: 2, end: 4, type: 'LOC' },
    ],
  },
  {
    text,
    spans: [
      { start: 0, end: 3, label: 'PER' },
      { start: 8, end: 16, label: 'LOC' },
    ],
  },
  {
    text,
    label: [
      [8, 16, 'LOC'],
      [0, 3, 'PER'],
    ],
  },
  {
    text,
    entities: [
      { start_offset: 0, end_offset: 3, label: 'PER' },
      { start_offset: 8, end_offset: 16, label: 'LOC' },
    ],
  },
  [text, { entities: regions.map(({ start, end, labels }) => [start, end, ...labels]) }],
  { text, annotation_id: 1, ner: regions },
  {
    data: { message: text },
    annotations: [
      { was_cancelled: true, result: [] },
      { result: [{ type: 'relation' }, ...regions.map((value) => ({ value }))] },
    ],
  },
];
const linesOf = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

async function trainOn(content, options = {}) {
  return train(await openBytes('data.jsonl', Buffer.from(content), options), {
    learner: { type: 'crf', epochs: 5 },
    threads: 1,
    ...options,
  });
}

it.each(RECORDS)('learns the same from %j', async (record) => {
  const [model, usual] = await Promise.all([record, RECORDS[0]].map((one) => trainOn(linesOf([one, one]))));
  expect(model.predict(text).tags).toEqual(tags);
  expect(model.predict(text)).toEqual(usual.predict(text));
});

it.each([0, 2])('detects and reads a long array of records, indented by %i', async (indent) => {
  const model = await trainOn(JSON.stringify(new Array(300).fill(RECORDS).flat(), undefined, indent));
  expect(model.predict(text).tags).toEqual(tags);
  await expect(trainOn(JSON.stringify([RECORDS[0], 7], undefined, indent))).rejects.toThrow(
    /line \d+: 7 is not an object/,
  );
});

it.each(RECORDS.slice(-3))(
  'detects an array of %j, longer than the start that is looked at',
  async (record) => {
    const model = await trainOn(JSON.stringify(new Array(1500).fill(record), undefined, 2), {
      settings: { epochs: 1 },
    });
    expect(model.predict(text).tags).toEqual(tags);
  },
);

it.each([{ answer: 'accept' }, { annotation_id: 2 }])(
  'takes %j without spans as having none',
  async (mark) => {
    const model = await trainOn(linesOf([RECORDS[3], { text: 'All is well', ...mark }]));
    expect(model.provenance.data.examples).toBe(2);
  },
);

it('gives a repeated warning once, so that others show, and warns of numbers as tags', async () => {
  const notes = [];
  const onNote = ({ level, message }) => level === 'warning' && notes.push(message);
  const emoji = new Array(9).fill({ text: '😀 Ana', spans: [[2, 5, 'PER']] });
  await trainOn(linesOf([...emoji, { text, spans: [[9, 16, 'LOC']] }]), { onNote });
  await trainOn(linesOf([{ tokens, ner_tags: [1, 0, 2, 3] }]), { onNote });
  const expected = [/line 1.*code points/, /line 10.*boundaries/, /8 more/, /The tags are numbers/];
  expect(notes).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});

it("takes Label Studio's export for tagging under its usual name", async () => {
  const source = await openBytes(
    'project-1.json',
    Buffer.from(JSON.stringify([RECORDS.at(-1)], undefined, 2)),
  );
  expect(await source.inputKind()).toBe('sequence');
});

it('reports the line of a span that is off the boundaries of tokens', async () => {
  const notes = [];
  await trainOn(linesOf([RECORDS[3], { text, spans: [[9, 16, 'LOC']] }]), {
    onNote: ({ message }) => notes.push(message),
  });
  expect(notes.join('\n')).toMatch(
    /line 2.*"ew York" from 9 to 16 does not fall on token boundaries.*"New York"/,
  );
});

it.each([
  [{ tokens, tags: tags.slice(1) }, /line 3.*4 tokens and 3 tags/],
  [{ text, spans: [[8, 17, 'LOC']] }, /line 3.*between 0 and 16/],
  [[1, 2], /line 3.*not an object/],
  [{ title: text }, /line 3: The tags are missing/],
  [{ ...RECORDS[3], answer: 'reject' }, /line 3.*"reject".*skip bad rows/],
  [{ data: { text }, annotations: [] }, /line 3: The tags are missing/],
  [{ title: text, id: 1, spans: [] }, /line 3: None of "title", "id", "spans".*Name it "text"/],
])('refuses %j', (record, message) =>
  expect(trainOn(linesOf([RECORDS[0], RECORDS[3], record]))).rejects.toThrow(message),
);
