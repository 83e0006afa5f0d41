import { describe, expect, it } from 'vitest';
import { VectorFeaturizer } from '../../../src/columnar/vector-featurizer.js';
import {
  Dataset,
  evaluate,
  GaussianAnomalySource,
  GaussianClusterSource,
  train,
} from '../../../src/index.js';
import { expectNear } from '../../support/numeric.js';

const read = (source) => Dataset.from(source, new VectorFeaturizer(), { task: source.task });

describe('Gaussian clusters', () => {
  it('have the stated centres and deviation', async () => {
    const data = await read(
      new GaussianClusterSource({
        examples: 4000,
        centres: [
          [3, -10],
          [3, 10],
        ],
        deviation: 2,
      }),
    );
    const { statistics } = data.subset([...data].flatMap(({ output }, row) => (output === '1' ? [row] : [])));
    expectNear([...statistics.mean], [3, 10], 0.15);
    expectNear([...statistics.variance], [4, 4], 0.4);
  });

  it('depend on the seed alone', async () => {
    const [first, again, other] = await Promise.all(
      [1, 1, 2].map((seed) => read(new GaussianClusterSource({ seed }))),
    );
    expect(again.examples).toEqual(first.examples);
    expect(again.provenance.sha256).toBe(first.provenance.sha256);
    expect(other.example(0)).not.toEqual(first.example(0));
    expect(other.provenance.sha256).not.toBe(first.provenance.sha256);
  });

  it('refuse centres of different lengths', () =>
    expect(read(new GaussianClusterSource({ centres: [[1, 2], [3]] }))).rejects.toThrow(
      'centres[1]: expected 2 numbers',
    ));

  it('are found by the default recipe', async () => {
    const model = await train(new GaussianClusterSource(), { settings: { clusters: 5 } });
    expect((await evaluate(model, new GaussianClusterSource({ seed: 1 }))).metrics.ami).toBeGreaterThan(0.97);
  });
});

describe('Gaussian anomalies', () => {
  it('make up exactly the stated share', async () => {
    const data = await read(new GaussianAnomalySource({ examples: 1500, anomalyShare: 0.1 }));
    expect([...data].filter(({ output }) => output)).toHaveLength(150);
  });

  it.each([
    [500, 'one-class-svm'],
    [10_001, 'isolation-forest'],
  ])('are found by the default for %i examples, %s', async (examples, type) => {
    const model = await train(new GaussianAnomalySource({ examples, anomalyShare: 0 }));
    const { metrics } = await evaluate(model, new GaussianAnomalySource({ examples: 1000, seed: 1 }));
    expect(model.provenance.trainer.type).toBe(type);
    expect(metrics.auc).toBeGreaterThan(0.97);
    expect(metrics.recall).toBeGreaterThan(0.85);
    expect(metrics.flaggedShare).toBeLessThan(0.14);
  });
});
