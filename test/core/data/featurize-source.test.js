import { expect, it } from 'vitest';
import { TableRow, train } from '../../../src/index.js';

it('rows that are read on the main thread, as from SQL, are still rows on a worker', async () => {
  const header = { names: ['text', 'label'] };
  const rows = Array.from(
    { length: 20_000 },
    (_, row) => new TableRow(header, [`word${row % 500} and some more words ${row % 2}`, `label ${row % 2}`]),
  );
  const fingerprintOn = async (threads) =>
    (await train(rows, { target: 'label', learner: 'naive-bayes', threads })).fingerprint;
  const alone = await fingerprintOn(1);
  // The second run finds the worker ready.
  expect([await fingerprintOn(3), await fingerprintOn(3)]).toEqual([alone, alone]);
});
