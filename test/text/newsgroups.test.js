import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { stemmaJson } from '../support/command.js';
import { hasSharedData, newsgroups, projectRoot } from '../support/shared-data.js';

describe.skipIf(!hasSharedData)('20 Newsgroups', () => {
  const run = (...more) => stemmaJson(['train', newsgroups().train, '--test', newsgroups().test, ...more])[0];

  // The figures of Tribuo's document classification tutorial.
  it.each([
    ['bow', 122_024, 0.79],
    ['unigram', 122_024, 0.79],
    ['bigram', 1_143_035, 0.783],
    ['tfidf', 1_143_035, 0.794],
    ['hash', 50_000, 0.737],
    ['trimmed', 109_743, 0.772],
  ])('the recipe %s matches Tribuo', (name, expectedFeatures, accuracy) => {
    const { features, metrics } = run('--config', join(projectRoot, `examples/newsgroups/${name}.json`));
    expect(Math.abs(features / expectedFeatures - 1)).toBeLessThanOrEqual(0.001);
    expect(metrics.accuracy).toBeGreaterThanOrEqual(accuracy - 0.01);
  });

  it('the default is accurate, calibrated and the same with any number of threads', () => {
    const [one, two, four] = ['1', '2', '4'].map((threads) => run('--threads', threads));
    expect(one.examples).toBe(11_314);
    expect(one.metrics.accuracy).toBeGreaterThanOrEqual(0.86);
    expect(one.metrics.calibrationError).toBeLessThanOrEqual(0.05);
    for (const other of [two, four])
      expect([other.fingerprint, other.metrics]).toEqual([one.fingerprint, one.metrics]);
  });
});
