import { describe, expect, it } from 'vitest';
import { sentences } from '../learn/crf/sentences.js';
import { stemma, stemmaJson } from '../support/command.js';
import { scratchFolder } from '../support/scratch.js';
import { hasSharedData, sharedData } from '../support/shared-data.js';

const scratch = scratchFolder();
const model = scratch.path('tagger.stemma');

/** A CoNLL file of words, their first letters and their tags, or of the first `width` of those. */
function conll(name, records, width = 3) {
  const linesOf = ({ tokens, tags }) =>
    tokens.map((token, at) => `${[token, token[0], tags[at]].slice(0, width).join(' ')}\n`);
  return scratch.write(name, records.map((record) => linesOf(record).join('')).join('\n'));
}

const held = sentences(20, { seed: 2 });
const [data, test] = [conll('train.txt', sentences(80)), conll('test.txt', held)];

it('trains on words alone, evaluates, and tags raw text', () => {
  stemmaJson(['train', data, '--task', 'tag', '--columns', '1', '--out', model]);
  expect(stemmaJson(['evaluate', model, test])).toMatchObject([
    { task: 'tag', metrics: { accuracy: 1, spanF1: 1 } },
  ]);
  const [{ spans }] = stemmaJson(['predict', model, '--text', 'We left New York with Ada.']);
  expect(spans).toEqual([
    { type: 'LOC', text: 'New York', start: 8, end: 16, confidence: expect.closeTo(1, 1) },
    { type: 'PER', text: 'Ada', start: 22, end: 25, confidence: expect.closeTo(1, 1) },
  ]);
  expect(
    stemmaJson(['predict', model], { input: 'Ada met Ada.\nLima\n' }).map(({ tokens }) => tokens.length),
  ).toEqual([4, 1]);
});

it('reads every column but the last by default, and then says that raw text is not enough', () => {
  stemmaJson(['train', data, '--header', 'word,letter,tag', '--out', model]);
  expect(stemma(['predict', model, '--text', 'Ada left.'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('needs the column "letter"'),
  });
  const predictions = stemmaJson(['predict', model, conll('untagged.txt', held, 2)]);
  expect(predictions.map(({ tags }) => tags)).toEqual(held.map(({ tags }) => tags));
});

describe.skipIf(!hasSharedData)('with defaults', () => {
  it.each([
    ['conll2000/train.txt.gz', 'conll2000/test.txt.gz', [], 0.937],
    ['conll2002/esp.train.gz', 'conll2002/esp.testb.gz', ['--columns', '1'], 0.795],
  ])('reaches its span F1 on %s', { timeout: 120_000 }, (training, testing, flags, least) => {
    const [{ metrics }] = stemmaJson([
      'train',
      sharedData(training),
      '--test',
      sharedData(testing),
      ...flags,
    ]);
    expect(metrics.spanF1).toBeGreaterThanOrEqual(least);
  });
});
