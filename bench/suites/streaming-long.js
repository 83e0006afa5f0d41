// Streaming a text file of over 2 GB that is sorted by label, and one a tenth of its size.
import { statSync } from 'node:fs';
import { newsgroups } from '../../test/support/shared-data.js';
import { posts } from '../data/posts.js';
import { measure, printTable, stemma } from '../measure.js';

printTable(
  'Streaming (one run each)',
  [11, 110].map((copies) => {
    const file = posts(copies);
    const { run } = measure(
      { run: stemma('train', file, '--stream', '--test', newsgroups().test, '--json') },
      1,
    );
    return {
      'file, MB': (statSync(file).size / 2 ** 20).toFixed(0),
      examples: run.result.examples,
      seconds: run.seconds.toFixed(1),
      MB: run.megabytes.toFixed(0),
      'accuracy on 20 Newsgroups': run.result.metrics.accuracy.toFixed(3),
    };
  }),
);
