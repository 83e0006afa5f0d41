import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { evaluate, train } from '../../src/index.js';

const recorded = readFileSync(new URL('../fixtures/tagging/seqeval.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

/** Evaluates pairs of gold and predicted tags, through a model that tags each word with itself. */
async function score(scheme, pairs) {
  const records = pairs.map(([gold, predicted]) => ({ tokens: predicted.split(' '), tags: gold.split(' ') }));
  const tags = new Set(['O', ...records.flatMap(({ tokens }) => tokens)]);
  const model = await train(
    Array.from(tags, (tag) => ({ tokens: [tag], tags: [tag] })),
    {
      recipe: {
        featurizer: {
          type: 'token-featurizer',
          features: [{ type: 'template-feature', templates: ['word[0]'] }],
        },
      },
      learner: { type: 'crf', scheme, constrained: false },
    },
  );
  return evaluate(model, records);
}

const close = (figures) => figures.map((figure) => expect.closeTo(figure, 12));

it.each(recorded)(
  "gives seqeval's scores for random $scheme tags (%#)",
  async ({ scheme, pairs, accuracy, conlleval, strict }) => {
    const { metrics, types, strictTypes } = await score(scheme, pairs);
    expect([metrics.accuracy, metrics.macroSpanF1]).toEqual(close([accuracy, conlleval['macro avg'][2]]));
    expect([metrics.spanPrecision, metrics.spanRecall, metrics.spanF1]).toEqual(
      close(conlleval['micro avg']),
    );
    expect([metrics.strictSpanPrecision, metrics.strictSpanRecall, metrics.strictSpanF1]).toEqual(
      close(strict['micro avg']),
    );
    for (const [ours, theirs] of [
      [types, conlleval],
      [strictTypes, strict],
    ]) {
      expect(ours.map(({ type }) => type)).toEqual(Object.keys(theirs).slice(0, -2));
      for (const { type, precision, recall, f1 } of ours)
        expect([precision, recall, f1]).toEqual(close(theirs[type]));
    }
  },
);

it('counts a span that starts with I- as conlleval does, but not in strict mode', async () => {
  const { metrics } = await score('iob2', [['B-X I-X', 'I-X I-X']]);
  expect(metrics).toMatchObject({ accuracy: 0.5, spanF1: 1, strictSpanF1: 0 });
});

it('gives nothing for one span over two', async () => {
  const { metrics, mistakes } = await score('bioes', [['B-X E-X B-X E-X', 'B-X I-X I-X E-X']]);
  expect(metrics).toMatchObject({ spanF1: 0, strictSpanF1: 0 });
  expect(mistakes).toMatchObject([
    { actual: [{ end: 2 }, { end: 4 }], predicted: [{ type: 'X', start: 0, end: 4 }] },
  ]);
});

it('counts each token as a span if the tags mark none', async () => {
  expect((await score('plain', [['NN NN VB DT', 'NN NN NN DT']])).metrics).toMatchObject({
    accuracy: 0.75,
    spanF1: 0.75,
  });
});
