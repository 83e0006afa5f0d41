import { expect, it } from 'vitest';
import { csvLine } from '../../../src/formats/csv-writer.js';
import { openBytes, predictStream, train } from '../../../src/index.js';
import { read } from '../read.js';

const SENTENCES = [
  { tokens: ["O'Neil", 'said', '"', 'no', ','], tags: ['B-PER', 'O', 'O', 'O', 'O'] },
  { tokens: ['São', 'Paulo', 'NA'], tags: ['B-LOC', 'I-LOC', 'O'] },
];
const byToken = (header, rowOf, between = '') =>
  csvLine(header) +
  SENTENCES.map(({ tokens, tags }, sentence) =>
    tokens.map((word, at) => csvLine(rowOf(word, tags[at], sentence, at))).join(''),
  ).join(between);
const bySentence = (spell) =>
  `id,tokens,ner_tags\n${SENTENCES.map(({ tokens, tags }, id) => csvLine([id, spell(tokens), spell(tags)])).join('')}`;
const python = (item) => (item.includes("'") ? `"${item}"` : `'${item}'`);

const FILES = {
  'a sentence number on every row': byToken(['sentence_id', 'words', 'labels'], (word, tag, id) => [
    id,
    word,
    tag,
  ]),
  'a name on the first row alone': byToken(['Sentence #', 'Word', 'Tag', 'POS'], (word, tag, id, at) => [
    at === 0 ? `Sentence: ${id}` : '',
    word,
    tag,
    'X',
  ]),
  'blank rows': byToken(['word', 'tag'], (word, tag) => [word, tag], ',\n'),
  "Python's lists": bySentence((items) => `[${items.map(python).join(', ')}]`),
  "NumPy's arrays": bySentence((items) => `[${items.map(python).join('\n ')}]`),
  "JSON's lists": bySentence((items) => JSON.stringify(items).replace('ã', '\\u00e3')),
};

it.each(Object.entries(FILES))(
  'learns from a table with %s what it does from records',
  async (_, content) => {
    const model = await train(await openBytes('ner.csv', Buffer.from(content), { task: 'tag' }));
    expect(model.fingerprint).toBe((await train(SENTENCES)).fingerprint);
  },
);

it('takes a table for tagging unasked only if it has sentences, words and tags', async () => {
  expect((await read('a.csv', Object.values(FILES)[0])).source.options.format.type).toBe('tagged-table');
  expect((await read('a.csv', 'word,label\ncat,pet\ncar,thing\n')).source.options.format.type).toBe(
    'delimited',
  );
});

it.each([
  ["['a'];['O', 'O']", /line 3: The row has 1 tokens/],
  ["a b;['O', 'O']", /line 3: "a b" is not a list/],
])('refuses the lists %s, or skips them if asked', async (row, message) => {
  const content = `tokens;tags\n['a'];['O']\n${row}\n`;
  await expect(read('a.csv', content, { task: 'tag' })).rejects.toThrow(message);
  expect(await read('a.csv', content, { task: 'tag', skipBadRows: true })).toMatchObject({ skipped: 1 });
});

it('keeps a sentence whole across the blocks of a long file', async () => {
  const rows = Array.from({ length: 70_000 }, (_, row) => `${Math.floor(row / 7)},word${row},O\n`);
  const { samples } = await read('a.csv', `sentence,word,tag\n${rows.join('')}`);
  expect(samples.map(({ input }) => input.tokens.length)).toEqual(new Array(10_000).fill(7));
});

it('finds tags that come before the words', async () => {
  const lines = SENTENCES.flatMap(({ tokens, tags }) => [
    ...tokens.map((word, at) => `${tags[at]}\t${word}`),
    '',
  ]);
  const model = await train(await openBytes('ner.txt', Buffer.from(lines.join('\n'))));
  expect(model.predict('São Paulo said')).toEqual((await train(SENTENCES)).predict('São Paulo said'));
});

it('tags the text column of a table, and never its lines as tokens', async () => {
  const model = await train(SENTENCES);
  const tokensIn = async (header) => {
    const content = Buffer.from(`${header}\n${'1,Paulo\n'.repeat(9)}`);
    const source = await openBytes('new.csv', content, { task: 'tag', inputKind: 'sequence' });
    for await (const { tokens } of predictStream(model, source)) return tokens;
  };
  expect(await tokensIn('id,Message')).toEqual(['Paulo']);
  await expect(tokensIn('id,title')).rejects.toThrow(/line 2: None of "id", "title".*Name it "text"/);
});
