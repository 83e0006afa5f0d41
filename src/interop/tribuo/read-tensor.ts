import { quote, StemmaError } from '../../errors/stemma-error.js';
import { DenseMatrix } from '../../math/dense-matrix.js';
import { DenseSparseMatrix } from '../../math/dense-sparse-matrix.js';
import { DenseVector } from '../../math/dense-vector.js';
import { Entries } from '../../math/entries.js';
import type { MatrixShape } from '../../math/matrix.js';
import { SparseVector } from '../../math/sparse-vector.js';
import { MessageReader } from '../protobuf/message-reader.js';
import { classOf, openEnvelope } from './envelope.js';
import { DENSE, SHRINKING, SPARSE, TENSOR_PACKAGE } from './tensor-schema.js';

/** The counterparts of Tribuo's four tensor classes. */
export type Tensor = DenseVector | SparseVector | DenseMatrix | DenseSparseMatrix;

const OPTIMISER_PACKAGE = 'org.tribuo.math.optimisers.util';

/** By Java class: the message that holds its data, and how to read that. */
const READERS = new Map<string, readonly [message: string, read: (data: MessageReader) => Tensor]>([
  [`${TENSOR_PACKAGE}.DenseVector`, ['DenseTensorProto', readDenseVector]],
  [`${TENSOR_PACKAGE}.DenseMatrix`, ['DenseTensorProto', readDenseMatrix]],
  [`${TENSOR_PACKAGE}.SparseVector`, ['SparseTensorProto', readSparseVector]],
  [`${TENSOR_PACKAGE}.DenseSparseMatrix`, ['SparseTensorProto', readSparseMatrix]],
  [`${OPTIMISER_PACKAGE}.ShrinkingVector`, ['ShrinkingDenseTensorProto', shrunk(readDenseVector)]],
  [`${OPTIMISER_PACKAGE}.ShrinkingMatrix`, ['ShrinkingDenseTensorProto', shrunk(readDenseMatrix)]],
]);

/**
 * Reads a vector or matrix from the bytes of Tribuo's `TensorProto`.
 *
 * @example
 * const weights = readTribuoTensor(await readFile('weights.tribuo'));
 */
export function readTribuoTensor(bytes: Uint8Array): Tensor {
  return readTensor(new MessageReader(bytes, 'TensorProto'));
}

/** Reads a field that must hold a dense vector of finite parameters. */
export function readVector(message: MessageReader, field: number, size: number): DenseVector {
  return readParameters(message, field, [size]) as DenseVector;
}

/** Reads a field that must hold a dense matrix of finite parameters. */
export function readMatrix(message: MessageReader, field: number, shape: MatrixShape): DenseMatrix {
  return readParameters(message, field, shape) as DenseMatrix;
}

function readParameters(message: MessageReader, field: number, shape: readonly number[]): Tensor {
  const tensor = readTensor(message.message(field, 'TensorProto'));
  const [found, wanted] = [tensor.shape, shape].map((sizes) => sizes.join(' × '));
  if (tensor.isSparse || found !== wanted) {
    throw message.invalid(
      `it has a ${tensor.isSparse ? 'sparse' : 'dense'} tensor of ${found} where a dense one of ${wanted} belongs`,
    );
  }
  if (!tensor.values.every(Number.isFinite)) throw message.invalid('a weight is not finite');
  return tensor;
}

function readTensor(message: MessageReader): Tensor {
  const className = classOf(message);
  const reader = READERS.get(className);
  if (!reader)
    throw message.invalid(`its class is ${quote(className)}, not a dense or sparse vector or matrix`);
  const [name, read] = reader;
  const data = openEnvelope(message, name);
  try {
    return read(data);
  } catch (error) {
    // The constructors check lengths and indices, and here the fault is the file's.
    if (!(error instanceof StemmaError && error.code === 'BAD_ARGUMENT')) throw error;
    const [problem] = error.detail.split(/\.(?: |$)/);
    throw data.invalid(problem[0].toLowerCase() + problem.slice(1));
  }
}

function readDenseVector(data: MessageReader): DenseVector {
  const [size] = readShape(data, DENSE.dimensions, 1);
  const values = data.array(DENSE.values, Float64Array);
  if (values.length !== size) throw data.invalid(`a vector of size ${size} has ${values.length} values`);
  return DenseVector.wrap(values);
}

function readDenseMatrix(data: MessageReader): DenseMatrix {
  const [rowCount, columnCount] = readShape(data, DENSE.dimensions, 2);
  return new DenseMatrix(rowCount, columnCount, data.array(DENSE.values, Float64Array));
}

function readSparseVector(data: MessageReader): SparseVector {
  const [size] = readShape(data, SPARSE.dimensions, 1);
  const { indices, values } = readEntries(data, 1);
  return new SparseVector(size, indices, values);
}

function readSparseMatrix(data: MessageReader): DenseSparseMatrix {
  const [rowCount, columnCount] = readShape(data, SPARSE.dimensions, 2);
  const { indices, values } = readEntries(data, 2);
  const rows: number[] = [];
  const starts: number[] = [];
  for (let entry = 0; entry < values.length; entry++) {
    const row = indices[2 * entry];
    if (row < (rows.at(-1) ?? 0) || row >= rowCount) {
      throw data.invalid(`row ${row} is out of order, or not among the ${rowCount} rows`);
    }
    if (row === rows.at(-1)) continue;
    rows.push(row);
    starts.push(entry);
  }
  const columns = indices.filter((_, position) => position % 2 === 1);
  return DenseSparseMatrix.of([rowCount, columnCount], rows, (_, position) => {
    const [start, end] = [starts[position], starts[position + 1]];
    return Entries.sparse(columnCount, columns.subarray(start, end), values.subarray(start, end));
  });
}

/** The weights of Tribuo's Pegasos optimiser. Its other state is dropped. */
function shrunk(read: (data: MessageReader) => Tensor): (data: MessageReader) => Tensor {
  return (data) =>
    read(data.message(SHRINKING.data, 'DenseTensorProto')).scaleInPlace(data.double(SHRINKING.multiplier));
}

function readShape(data: MessageReader, field: number, rank: number): number[] {
  const shape = data.int32s(field);
  if (shape.length === rank && shape.every((size) => size > 0)) return shape;
  throw data.invalid(
    `its shape is ${quote(shape)}, where a ${rank === 1 ? 'vector has one positive size' : 'matrix has two positive sizes'}`,
  );
}

function readEntries(data: MessageReader, rank: number): { indices: Int32Array; values: Float64Array } {
  const count = data.int32(SPARSE.count);
  const indices = data.array(SPARSE.indices, Int32Array);
  const values = data.array(SPARSE.values, Float64Array);
  if (indices.length === rank * count && values.length === count) return { indices, values };
  throw data.invalid(
    `it claims ${count} entries, but has ${indices.length} indices and ${values.length} values`,
  );
}
