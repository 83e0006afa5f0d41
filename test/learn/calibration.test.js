import { expect, it } from 'vitest';
import { evaluate, train } from '../../src/index.js';
import { Random } from '../../src/math/random.js';

/** Texts of one word that tells the label four times in five, among words that never recur. */
function noisyTexts(length, seed) {
  const random = new Random(seed);
  return Array.from({ length }, (_, at) => {
    const telling = at % 5 > 0 ? at % 2 : 1 - (at % 2);
    const rare = Array.from({ length: 4 }, () => `w${random.uint32()}`);
    return { input: [['up', 'down'][telling], ...rare].join(' '), output: ['a', 'b'][at % 2] };
  });
}

it('the default for text is as sure as it is right, although most words of a new text are unknown', async () => {
  const model = await train(noisyTexts(600, 1));
  const { accuracy, calibrationError } = (await evaluate(model, noisyTexts(3000, 2))).metrics;
  expect(accuracy).toBeCloseTo(0.8, 1);
  expect(calibrationError).toBeLessThan(0.05);
});
