import { quote } from '../../errors/stemma-error.js';
import { badArgument } from '../../math/checks.js';
import { DenseMatrix } from '../../math/dense-matrix.js';
import { DenseSparseMatrix } from '../../math/dense-sparse-matrix.js';
import { DenseVector } from '../../math/dense-vector.js';
import { SparseHashVector } from '../../math/growable/sparse-hash-vector.js';
import { Matrix } from '../../math/matrix.js';
import { Vector } from '../../math/vector.js';

/** The three tensors of a CRF. `featureLabel` is labels × features, and `labelLabel` is previous × next. */
export type CRFTensors = readonly [biases: DenseVector, featureLabel: DenseMatrix, labelLabel: DenseMatrix];

/** Tensors shaped like {@link CRFTensors}, any of which may be sparse. */
export type CRFGradient = readonly [biases: Vector, featureLabel: Matrix, labelLabel: Matrix];

/** The sizes of a CRF. */
export interface CRFShape {
  readonly featureCount: number;
  readonly labelCount: number;
}

/** Tensors of zeros. */
export function zeroTensors({ featureCount, labelCount }: CRFShape): CRFTensors {
  return [
    new DenseVector(labelCount),
    new DenseMatrix(labelCount, featureCount),
    new DenseMatrix(labelCount, labelCount),
  ];
}

/** The shape of three tensors, once they are known to fit each other and any `expected` shape. */
export function checkTensors(tensors: CRFGradient, expected?: CRFShape): CRFShape {
  const [biases, featureLabel, labelLabel] = Array.isArray(tensors) && tensors.length === 3 ? tensors : [];
  if (!(biases instanceof Vector && featureLabel instanceof Matrix && labelLabel instanceof Matrix)) {
    throw badArgument(
      `Expected a vector of biases, a feature-label matrix and a label-label matrix, not ${quote(tensors)}.`,
    );
  }
  const { labelCount, featureCount } = expected ?? {
    labelCount: biases.size,
    featureCount: featureLabel.columnCount,
  };
  const found = [biases, featureLabel, labelLabel].map(({ shape }) => shape.join(' × ')).join(', ');
  const wanted = `${labelCount}, ${labelCount} × ${featureCount}, ${labelCount} × ${labelCount}`;
  if (found !== wanted) throw badArgument(`The tensors have the shapes ${found}. They must be ${wanted}.`);
  return { labelCount, featureCount };
}

/**
 * A labels × features matrix, summed up row by row. It is sparse, and stays small, unless `dense`.
 *
 * @param fill Adds to the row of a label.
 */
export function sumRows(
  { featureCount, labelCount }: CRFShape,
  dense: boolean,
  fill: (row: DenseVector | SparseHashVector, label: number) => void,
): DenseMatrix | DenseSparseMatrix {
  const rows = Array.from({ length: labelCount }, (_, label) => {
    const row = dense ? new DenseVector(featureCount) : new SparseHashVector(featureCount);
    fill(row, label);
    return row;
  });
  return dense ? DenseMatrix.from(rows) : DenseSparseMatrix.from(rows);
}
