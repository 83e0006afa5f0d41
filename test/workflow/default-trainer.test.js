import { describe, expect, it } from 'vitest';
import { evaluate, train } from '../../src/index.js';
import { Random } from '../../src/math/random.js';

const random = new Random(1);
const message = () => Array.from({ length: 12 }, () => `word${random.integer(80)}`).join(' ');
const messages = Array.from({ length: 200 }, message);

describe('the default anomaly detector', () => {
  const visits = Array.from({ length: 60 }, (_, row) => ({
    day: new Date(Date.UTC(2024, 0, 1 + 7 * row)).toISOString().slice(0, 10),
    class: ['first', 'second'][row % 2],
  }));

  it('learns from dates and categories alone, also from one that is called "class"', async () => {
    const model = await train(visits, { task: 'anomaly' });
    const flags = (day, kind) => model.predict({ day, class: kind }).anomaly;
    expect([
      flags('2026-01-05', 'first'),
      flags('2026-01-06', 'first'),
      flags('2026-01-05', 'cargo'),
    ]).toEqual([false, true, true]);
  });

  it('refuses a slip in a column that marks anomalies', async () => {
    const marked = visits.map((visit, row) => ({ ...visit, class: row === 7 ? 'nromal' : 'normal' }));
    await expect(train(marked, { task: 'anomaly' })).rejects.toThrow('"nromal" does not say');
  });

  it.each([
    ['texts', (text) => text],
    ['a table of texts', (text) => ({ text })],
  ])('flags a message of unknown words among %s', async (_name, asInput) => {
    const model = await train(messages.map(asInput), { task: 'anomaly' });
    expect(model.predict(asInput('xqzv wprt')).anomaly).toBe(true);
    expect(messages.filter((text) => model.predict(asInput(text)).anomaly).length).toBeLessThan(20);
  });
});

it('the default for multi-label text finds rare labels that the usual learning rate misses', async () => {
  const tagged = Array.from({ length: 3000 }, (_, row) => ({
    input: `${message()} topic${row % 100}x${random.integer(5)}`,
    output: [`label ${row % 100}`],
  }));
  const microF1 = async (learner) => {
    const model = await train(tagged.slice(0, 2500), { task: 'multi-label', learner });
    return (await evaluate(model, tagged.slice(2500))).metrics.microF1;
  };
  expect(await microF1()).toBeGreaterThan((await microF1('linear-sgd')) + 0.3);
});

it('the default for text knows a Japanese word under another particle', async () => {
  const model = await train([
    { input: 'サーバーがおちた', output: 'server' },
    { input: 'パスワードをわすれた', output: 'account' },
  ]);
  expect(['サーバーへ', 'パスワードは'].map((text) => model.predict(text).label)).toEqual([
    'server',
    'account',
  ]);
});
