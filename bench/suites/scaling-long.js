// What ten times the data costs in each task, with default recipes. Whole processes, one run each.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { sharedData } from '../../test/support/shared-data.js';
import { customers } from '../data/customers.js';
import { generated } from '../data/generated.js';
import { posts } from '../data/posts.js';
import { measure, printTable, stemma, times } from '../measure.js';

const table = (copies) => customers(30_000 * copies, 1);
const topics = (copies) => posts(copies, 'topics', (group) => group.split('.').slice(0, 2));
const chunks = (copies) =>
  generated(`chunks-${copies}.conll`, () =>
    new Array(copies).fill(gunzipSync(readFileSync(sharedData('conll2000/train.txt.gz')))),
  );

const tasks = [
  ['classify', 'posts', posts],
  ['multi-label', 'posts', topics],
  ['tag', 'CoNLL-2000, repeated', chunks],
  ['classify', 'customers', table, '--target', 'churned'],
  ['regress', 'customers', table, '--target', 'score'],
  ['cluster', 'customers', table],
  ['anomaly', 'customers', table],
];

printTable(
  'Ten times the data (one run each)',
  tasks.map(([task, data, make, ...flags]) => {
    const command = (copies) =>
      stemma('train', make(copies), '--task', task, ...flags, '--no-estimate', '--json');
    const { usual, large } = measure({ usual: command(1), large: command(10) }, 1);
    return {
      task,
      data,
      examples: usual.result.examples,
      seconds: usual.seconds.toFixed(2),
      MB: usual.megabytes.toFixed(0),
      'time for ten times': times(large.seconds / usual.seconds),
      'memory for ten times': times(large.megabytes / usual.megabytes),
    };
  }),
);
