import { expect, it } from 'vitest';
import { train } from '../../../src/index.js';

const LABELS = ['css', 'java', 'node', 'sql'];
const sets = Array.from({ length: 15 }, (_, bits) => LABELS.filter((_label, at) => ((bits + 1) >> at) & 1));

async function learn(cells) {
  const notes = [];
  const rows = cells.map((tags, size) => ({ tags, size: size / 2 }));
  const onNote = ({ message }) => notes.push(message);
  const { outputNames } = await train(rows, { task: 'multi-label', target: 'tags', onNote });
  return { outputNames, notes: notes.join() };
}

it('parts labels at spaces where a few words make up many cells', async () => {
  expect(await learn(sets.map((set) => set.join(' ')))).toEqual({
    outputNames: LABELS,
    notes: expect.stringContaining('parted by spaces'),
  });
});

it.each([[['film noir', 'science fiction', 'drama']], [sets.map((set) => `<${set.join('><')}>`)]])(
  'keeps other cells whole, with a warning',
  async (cells) => {
    expect(await learn(cells)).toEqual({
      outputNames: cells.toSorted(),
      notes: expect.stringContaining('is read as one label'),
    });
  },
);

it('gives no warning for lists', async () => {
  expect((await learn(sets)).notes).not.toContain('one label');
  expect((await learn(LABELS.map((label) => [label]))).notes).not.toContain('one label');
});
