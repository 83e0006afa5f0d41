import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Dataset, IDFTransformation, TokenPipeline, UNKNOWN } from '../../../src/index.js';
import { listening, topicTexts } from '../../support/texts.js';

const words = new TokenPipeline();

it('spells examples out, with an unknown output where there is none', async () => {
  const data = await Dataset.from(
    [{ input: 'b a b', output: 'x', weight: 2, metadata: { id: 7 } }, 'c'],
    words,
  );
  expect([...data]).toEqual([
    {
      features: [
        { name: '1-N=a', value: 1 },
        { name: '1-N=b', value: 2 },
      ],
      output: 'x',
      weight: 2,
      metadata: { id: 7 },
    },
    { features: [{ name: '1-N=c', value: 1 }], output: UNKNOWN, weight: 1, metadata: {} },
  ]);
  expect(data.statistics.get('1-N=b')).toMatchObject({ count: 1, min: 0, max: 2, mean: 1, variance: 1 });
});

it('reads arrays, generators and async generators alike', async () => {
  const samples = topicTexts(2500);
  async function* slowly() {
    yield* samples;
  }
  const all = await Promise.all(
    [samples, samples.values(), slowly()].map((data) => Dataset.from(data, words)),
  );
  for (const data of all)
    expect([data.examples, data.provenance]).toEqual([all[0].examples, all[0].provenance]);
});

it('maps test data onto the features, transformations and labels of training data', async () => {
  const training = await Dataset.from(
    [
      { input: 'a b', output: 'Yes' },
      { input: 'a', output: 'no' },
    ],
    words,
    { transformations: [new IDFTransformation({ smooth: false })] },
  );
  const { notes, options } = listening();
  const test = await Dataset.like(
    training,
    [
      { input: 'z b', output: 'yes ' },
      { input: 'z', output: 'maybe' },
    ],
    options,
  );
  expect(test.example(0)).toMatchObject({
    features: [{ name: '1-N=b', value: expect.closeTo(Math.LN2, 6) }],
    output: 'Yes',
  });
  expect(test.outputNames).toEqual(['Yes', 'no', 'maybe']);
  expect(notes).toEqual([
    expect.stringContaining('"yes " is not in the training data'),
    expect.stringContaining('"maybe"'),
  ]);
});

it('stops at a bad row by its number, or skips and counts it', async () => {
  const samples = [
    { input: 'a', output: 'x' },
    { input: 5, output: 'x' },
    { input: 'b', output: 'y', weight: -1 },
  ];
  await expect(Dataset.from(samples, words)).rejects.toThrow('row 2: The model takes text');
  const { notes, options } = listening();
  const data = await Dataset.from(samples, words, { ...options, skipBadRows: true });
  expect([data.size, data.provenance.skipped, [...data.features]]).toEqual([1, 2, ['1-N=a']]);
  expect(notes).toEqual([expect.stringMatching(/Skipped 2 bad rows.*row 2.*row 3/s)]);
});

describe('split', () => {
  it('parts the examples, with the share of every label within one example', async () => {
    const labels = fc.array(fc.constantFrom('a', 'b', 'c'), { minLength: 10, maxLength: 80 });
    await fc.assert(
      fc.asyncProperty(labels, fc.nat(), async (outputs, seed) => {
        const data = await Dataset.from(
          outputs.map((output, id) => ({ input: `w${id}`, output, metadata: { id } })),
          words,
        );
        const { train, test } = data.split({ testShare: 0.3, seed });
        const ids = [...train, ...test].map(({ metadata }) => metadata.id);
        expect(ids.sort((a, b) => a - b)).toEqual([...outputs.keys()]);
        expect(train.features.size).toBe(train.size);
        for (const label of 'abc') {
          const count = (part) => [...part].filter(({ output }) => output === label).length;
          expect(Math.abs(count(test) - (count(data) * test.size) / data.size)).toBeLessThanOrEqual(1);
        }
      }),
    );
  });

  it('depends on the seed alone', async () => {
    const data = await Dataset.from(topicTexts(50), words);
    const test = (seed) => [...data.split({ seed }).test];
    expect(test(1)).toEqual(test(1));
    expect(test(1)).not.toEqual(test(2));
  });
});
