import { describe, expect, it } from 'vitest';
import { train } from '../../src/index.js';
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
