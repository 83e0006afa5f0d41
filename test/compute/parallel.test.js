import { setTimeout as delay } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { AssemblyLine } from '../../src/compute/assembly-line.js';
import { mapJob } from '../../src/compute/parallel.js';
import { entryCapacity, RowFeeder, SLICE_ROWS } from '../../src/compute/row-feeder.js';
import { Run } from '../../src/compute/run.js';
import { featurizeJob } from '../../src/core/data/featurize-job.js';
import { Dataset, TokenPipeline } from '../../src/index.js';
import { Random } from '../../src/math/random.js';
import { topicTexts } from '../support/texts.js';

it('gives outputs in input order up to the earliest error, however steps interleave', async () => {
  await fc.assert(
    fc.asyncProperty(fc.scheduler(), fc.array(fc.integer({ min: -1, max: 9 })), async (scheduler, inputs) => {
      const line = new AssemblyLine(inputs.entries(), 4);
      const step = async ([position, input]) => {
        await scheduler.schedule(Promise.resolve());
        return input < 0 ? Promise.reject(position) : input;
      };
      for (const _worker of [1, 2, 3]) line.work(step);
      const outputs = [];
      const drain = async () => {
        for await (const output of line.outputs()) outputs.push(output);
      };
      const failed = await scheduler.waitFor(drain().catch((position) => position));
      expect([outputs, failed ?? -1]).toEqual([inputs.slice(0, failed), inputs.indexOf(-1)]);
    }),
  );
});

it('builds the same dataset, and names the same bad row, with workers as without', async () => {
  const texts = topicTexts(40_000);
  const read = (data, threads) => Dataset.from(data, new TokenPipeline({ ngram: 2 }), { threads });
  const [alone, shared] = [await read(texts, 1), await read(texts, 3)];
  expect(
    Buffer.from(shared.examples.rows.indices.buffer).equals(Buffer.from(alone.examples.rows.indices.buffer)),
  ).toBe(true);
  expect([...shared.features].join()).toBe([...alone.features].join());
  await expect(read(texts.with(30_000, { input: 1 }).with(31_500, { input: 2 }), 3)).rejects.toThrow(
    'row 30001:',
  );
});

it('leaves even an idle worker alone for as long as a job asks', async () => {
  const setup = { task: 'classify', featurizer: new TokenPipeline() };
  const local = () => delay(10, 'here');
  const usesWorker = async (most, sharing) => {
    const inputs = Array.from({ length: most }, () => ({ samples: [], tableRows: [] }));
    const outputs = await mapJob(featurizeJob, setup, inputs, new Run({ threads: 2 }), { local, ...sharing });
    return outputs.some((output) => output !== 'here');
  };
  expect(await usesWorker(3000, { patience: 50 })).toBe(true);
  expect(await usesWorker(30, { patience: 60_000 })).toBe(false);
});

it('feeds rows that do not fit in a kernel through it in slices', async () => {
  const { rows } = (await Dataset.from(topicTexts(9000), new TokenPipeline())).examples;
  const entries = new Int32Array(2 * entryCapacity(rows, 0));
  expect(entries.length).toBeLessThan(2 * rows.indices.length);
  const slots = new Uint32Array(2 * SLICE_ROWS);
  const [found, expected] = [[], []];
  for (const slice of new RowFeeder(rows, entries).feed(new Random(1).permutation(9000), slots, 2)) {
    for (const [slot, row] of slice.entries()) {
      found.push(
        entries
          .subarray(slots[2 * slot] / 4, slots[2 * slot + 1] / 4)
          .filter((_, word) => word % 2 === 0)
          .join(),
      );
      expected.push(rows.indices.subarray(rows.offsets[row], rows.offsets[row + 1]).join());
    }
  }
  expect([found.length, found]).toEqual([9000, expected]);
});
