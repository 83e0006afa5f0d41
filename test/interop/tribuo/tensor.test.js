import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { tribuo } from '../../../bench/peers.js';
import { MessageWriter } from '../../../src/interop/protobuf/message-writer.js';
import { readTribuoTensor, writeTribuoTensor } from '../../../src/interop/tribuo/index.js';
import {
  AutoDataVector,
  DenseMatrix,
  DenseSparseMatrix,
  DenseVector,
  Matrix,
  SparseVector,
  subview,
} from '../../../src/math/index.js';
import { arrayOf, kinds, sample } from '../../math/kinds.js';
import { hasJava } from '../../support/java.js';
import { hasSharedData, sharedData } from '../../support/shared-data.js';

const rowsOf = (tensor) =>
  (tensor instanceof Matrix ? tensor.toArray() : [tensor.toArray()]).map((row) => [...row]);

/** Every kind of vector and matrix, each with the Tribuo class that it becomes and its elements. */
const cases = [
  ...fc.sample(arrayOf(9), 6).flatMap((numbers) =>
    kinds.map((kind) => {
      const { vector, array } = sample(kind, numbers);
      const tensor = kind.unbounded ? subview(vector, 0, 9) : vector;
      return { tensor, name: kind.dense ? 'DenseVector' : 'SparseVector', rows: [array] };
    }),
  ),
  ...[
    [[0]],
    [
      [0, 0],
      [1, 2],
      [0, 0],
      [0, 0],
      [0, 3],
      [0, 0],
    ],
    ...fc.sample(fc.array(arrayOf(4), { minLength: 1 }), 20),
  ].flatMap((rows) =>
    [DenseMatrix, DenseSparseMatrix].map((Class) => ({ tensor: Class.from(rows), name: Class.name, rows })),
  ),
];

it('reads back what it writes', () => {
  for (const { tensor, name, rows } of cases) {
    const copy = readTribuoTensor(writeTribuoTensor(tensor));
    expect([copy.constructor.name, rowsOf(copy), [...copy]]).toEqual([name, rows, [...tensor]]);
  }
});

describe.skipIf(!hasSharedData)('files written by Tribuo 4.3.1', () => {
  const file = (name) => readFileSync(sharedData('tribuo/serialized/Math', `${name}-431.tribuo`));
  const vector = [[1, 2, 0, 0, 3, 4, 0, 0, 5, 0]];
  const square = [0, 4, 8, 12].map((start) => [1, 2, 3, 4].map((value) => start + value));
  const diagonal = [1, 2, 3, 4, 5, 6].map((value) =>
    Array(6)
      .fill(0)
      .with(value - 1, value),
  );

  it.each([
    ['dense-vector', DenseVector, vector],
    ['sparse-vector', SparseVector, vector],
    ['dense-matrix', DenseMatrix, square],
    ['densesparse-matrix', DenseSparseMatrix, diagonal],
  ])('%s loads, and is written back byte for byte', (name, Class, rows) => {
    const tensor = readTribuoTensor(file(name));
    expect([tensor.constructor, rowsOf(tensor)]).toEqual([Class, rows]);
    expect(Buffer.from(writeTribuoTensor(tensor))).toEqual(file(name));
  });

  it('shrinking tensors load as dense ones, and other objects are named', () => {
    expect(rowsOf(readTribuoTensor(file('shrinking-vector')))).toEqual(vector);
    expect(rowsOf(readTribuoTensor(file('shrinking-matrix')))).toEqual(square);
    expect(() => readTribuoTensor(file('rbf-kernel'))).toThrow('its class is "org.tribuo.math.kernel.RBF"');
  });
});

describe.skipIf(!hasJava)('Tribuo itself', () => {
  it('reads what we write, and we read what it writes', () => {
    const [java, ...args] = tribuo('test/interop/tribuo/DescribeTensors.java');
    const input = cases
      .map(({ tensor }) => Buffer.from(writeTribuoTensor(tensor)).toString('base64'))
      .join('\n');
    const seen = execFileSync(java, args, { input, encoding: 'utf8' })
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(seen).toMatchObject(cases.map(({ name, rows }) => ({ name, rows })));
    const rewritten = seen.map(({ written }) => rowsOf(readTribuoTensor(Buffer.from(written, 'base64'))));
    expect(rewritten).toEqual(cases.map(({ rows }) => rows));
  });
});

describe('bad tensors', () => {
  const envelope = (className, type, data) =>
    new MessageWriter().string(2, `org.tribuo.math.${className}`).any(3, type, data);
  const sparse = (className, shape, count, indices) =>
    envelope(
      `la.${className}`,
      'SparseTensorProto',
      new MessageWriter()
        .int32s(1, shape)
        .int32(2, count)
        .bytes(3, Int32Array.from(indices))
        .bytes(4, Float64Array.of(1, 2)),
    );
  const dense = (className, shape) =>
    envelope(
      `la.${className}`,
      'DenseTensorProto',
      new MessageWriter().int32s(1, shape).bytes(2, Float64Array.of(1)),
    );

  it.each([
    ['it claims 3 entries, but has 2 indices', sparse('SparseVector', [5], 3, [0, 1])],
    ['the index 1 is given twice', sparse('SparseVector', [5], 2, [1, 1])],
    ['the index 5 must be', sparse('SparseVector', [5], 2, [1, 5])],
    ['its shape is [5,5]', sparse('SparseVector', [5, 5], 2, [0, 1])],
    ['row 2 is out of order, or not among the 2 rows', sparse('DenseSparseMatrix', [2, 2], 2, [0, 0, 2, 0])],
    ['row 0 is out of order', sparse('DenseSparseMatrix', [2, 2], 2, [1, 0, 0, 0])],
    ['holds SparseTensorProto where DenseTensorProto belongs', sparse('DenseVector', [2], 2, [0, 1])],
    ['a vector of size 2000000000 has 1 values', dense('DenseVector', [2e9])],
    ['has 4 elements, not 1', dense('DenseMatrix', [2, 2])],
    ['has version 1', dense('DenseVector', [1]).int32(1, 1)],
  ])('are refused: %s', (message, writer) => {
    expect(() => readTribuoTensor(writer.finish())).toThrow(message);
  });

  it('are not written', () => {
    expect(() => writeTribuoTensor(new AutoDataVector([1]))).toThrow('not Infinity');
    expect(() => writeTribuoTensor(new DenseMatrix(0, 2))).toThrow('not 0 × 2');
  });
});
