import { quote, StemmaError } from '../../errors/stemma-error.js';
import { DenseMatrix } from '../../math/dense-matrix.js';
import { Matrix } from '../../math/matrix.js';
import { checkVector, type Vector } from '../../math/vector.js';
import { MessageWriter } from '../protobuf/message-writer.js';
import { writeEnvelope } from './envelope.js';
import { DENSE, SPARSE, TENSOR_PACKAGE } from './tensor-schema.js';

const LARGEST_SIZE = 2 ** 31 - 1;

/**
 * The bytes of Tribuo's `TensorProto` for any vector or matrix. In Java, read them with
 * `Tensor.deserialize(TensorProto.parseFrom(bytes))`. An unbounded vector needs a size first, as from
 * `SparseVector.from(vector, size)`.
 */
export function writeTribuoTensor(tensor: Vector | Matrix): Uint8Array {
  const { shape } = tensor instanceof Matrix ? tensor : checkVector(tensor);
  if (shape.some((size) => size < 1 || size > LARGEST_SIZE)) {
    throw new StemmaError(
      'UNSUPPORTED',
      `Tribuo holds sizes from 1 to ${LARGEST_SIZE}, not ${shape.map(quote).join(' × ')}. For a vector, choose one with SparseVector.from(vector, size).`,
    );
  }
  if (tensor instanceof DenseMatrix) return writeDense('DenseMatrix', shape, tensor.values);
  if (tensor instanceof Matrix) return writeSparseMatrix(tensor);
  const { indices, values } = tensor.entries;
  return indices
    ? writeSparse('SparseVector', shape, new Int32Array(indices), values)
    : writeDense('DenseVector', shape, values);
}

function writeSparseMatrix(matrix: Matrix): Uint8Array {
  const values = new Float64Array(matrix.numActiveElements);
  const indices = new Int32Array(2 * values.length);
  let entry = 0;
  for (const { row, column, value } of matrix) {
    indices[2 * entry] = row;
    indices[2 * entry + 1] = column;
    values[entry++] = value;
  }
  return writeSparse('DenseSparseMatrix', matrix.shape, indices, values);
}

function writeDense(className: string, shape: readonly number[], values: Float64Array): Uint8Array {
  const data = new MessageWriter().int32s(DENSE.dimensions, shape).bytes(DENSE.values, values);
  return envelop(className, 'DenseTensorProto', data);
}

function writeSparse(
  className: string,
  shape: readonly number[],
  indices: Int32Array,
  values: Float64Array,
): Uint8Array {
  const data = new MessageWriter()
    .int32s(SPARSE.dimensions, shape)
    .int32(SPARSE.count, values.length)
    .bytes(SPARSE.indices, indices)
    .bytes(SPARSE.values, values);
  return envelop(className, 'SparseTensorProto', data);
}

function envelop(className: string, messageName: string, data: MessageWriter): Uint8Array {
  return writeEnvelope(`${TENSOR_PACKAGE}.${className}`, `tribuo.math.impl.${messageName}`, data);
}
