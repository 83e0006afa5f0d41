import { expect, test } from 'vitest';
import { Run } from '../../../src/compute/run.js';
import { option } from '../../../src/core/components/option.js';
import { pinned } from '../../../src/core/components/pin.js';
import { Featurizer } from '../../../src/core/features/featurizer.js';
import { JoinedFeaturizer } from '../../../src/core/features/joined-featurizer.js';
import { TokenPipeline } from '../../../src/text/token-pipeline.js';

class Pretrained extends Featurizer {
  static definition = {
    type: 'pretrained',
    help: '',
    options: { sha256: option.string({ optional: true }) },
  };
  async pin() {
    return this.with({ sha256: 'abc' });
  }
}

test('pins a component at any depth, and leaves its neighbours and the original alone', async () => {
  const words = new TokenPipeline();
  const given = new JoinedFeaturizer({ parts: [words, new JoinedFeaturizer({ parts: [new Pretrained()] })] });
  const { parts } = (await pinned(given, new Run())).options;
  expect(parts[0]).toBe(words);
  expect(parts[1].toJSON().parts).toEqual([{ type: 'pretrained', sha256: 'abc' }]);
  expect(given.toJSON().parts[1].parts).toEqual([{ type: 'pretrained' }]);
});

test('returns the same object if there is nothing to pin', async () => {
  const given = new JoinedFeaturizer({ parts: [new TokenPipeline({ stopWords: ['a'] })] });
  expect(await pinned(given, new Run())).toBe(given);
});
