import { describe, expect, it } from 'vitest';
import { evaluate, train } from '../../../src/index.js';
import { openData } from '../../../src/node/index.js';
import { recorded } from '../../support/numeric.js';
import { hasSharedData, sharedData } from '../../support/shared-data.js';

const yeast = (part) => openData(sharedData('libsvm', `yeast_${part}.svm.gz`));

describe.skipIf(!hasSharedData)('Yeast', () => {
  it("has by default at least the micro F1 of scikit-learn's one-against-rest logistic regression", async () => {
    const model = await train(await yeast('train'));
    const { metrics } = await evaluate(model, await yeast('test'));
    expect(metrics.microF1).toBeGreaterThanOrEqual(recorded('yeast').microF1);
  });
});
