import { describe, expect, it } from 'vitest';
import { evaluate, train } from '../../src/index.js';
import { Random } from '../../src/math/random.js';

const random = new Random(1);
const message = () => Array.from({ length: 12 }, () => `word${random.integer(80)}`).join(' ');
const messages = Array.from({ length: 200 }, message);

describe('the default anomaly detector', () => {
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
