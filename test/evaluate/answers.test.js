import { expect, it } from 'vitest';
import { evaluate, train } from '../../src/index.js';
import { sales } from '../columnar/tables.js';
import { topicTexts } from '../support/texts.js';

const renamed = (rows, from, to) => rows.map(({ [from]: cell, ...rest }) => ({ ...rest, [to]: cell }));

it.each(['sold', 'price'])(
  'finds the answers for %s in another column, and records which',
  async (target) => {
    const model = await train(sales(), { target, learner: 'cart' });
    const rows = sales(30, 2);
    const evaluation = await evaluate(model, renamed(rows, target, 'truth'), { target: 'truth' });
    expect(evaluation.metrics).toEqual((await evaluate(model, rows, { target })).metrics);
    expect(evaluation.provenance.target).toBe('truth');
  },
);

it('measures a detector that was trained without labels', async () => {
  const model = await train(
    Array.from({ length: 50 }, (_, at) => ({ size: at % 10 })),
    { task: 'anomaly' },
  );
  const rows = [
    { size: 5, fraud: 0 },
    { size: 500, fraud: 1 },
  ];
  expect((await evaluate(model, rows, { target: 'fraud' })).metrics.auc).toBe(1);
});

it('finds the text and the label in a table, for a model of plain texts', async () => {
  const texts = topicTexts(30);
  const model = await train(texts);
  const { metrics } = await evaluate(model, texts);
  const rows = texts.map(({ input, output }, id) => ({ id, review: input, topic: output }));
  expect((await evaluate(model, rows, { target: 'topic' })).metrics).toEqual(metrics);
  expect(
    (
      await evaluate(
        model,
        texts.map((sample, id) => ({ id, ...sample })),
      )
    ).metrics,
  ).toEqual(metrics);
  await expect(evaluate(model, rows, { target: 'topics' })).rejects.toThrow('Did you mean "topic"?');
});

it('matches several targets by name alone', async () => {
  const model = await train(sales(), { target: ['price', 'id'], learner: 'cart' });
  await expect(evaluate(model, sales(), { target: ['id', 'price'] })).resolves.toBeDefined();
  await expect(evaluate(model, sales(), { target: 'cost' })).rejects.toThrow(
    'the names that they had in training',
  );
});
