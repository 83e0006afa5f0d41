// A vector is a sparse matrix of one column, which suits mathjs's compressed columns. Declaring the
// datatype lets it skip the dispatch on each element.
import { createRequire } from 'node:module';
import { readVectors, report } from './timing.js';

const { SparseMatrix, add, dot } = createRequire(process.argv[3])('mathjs');

const columns = readVectors().map(
  ({ size, indices, values }) =>
    new SparseMatrix({
      values: [...values],
      index: [...indices],
      ptr: [0, values.length],
      size: [size, 1],
      datatype: 'number',
    }),
);
report(columns, { dot, add: (a, b) => add(a, b)._values.length });
