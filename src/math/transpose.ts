import { checkList, denseZeros } from './checks.js';
import type { FeatureIndex } from './create-sparse-vector.js';
import { allocateIndices, Entries } from './entries.js';
import { checkRow, columnCountOf } from './matrix.js';
import { SparseVector } from './sparse-vector.js';
import { checkVector, type Vector } from './vector.js';

/** The part of a `Dataset` that {@link transpose} reads. */
export interface FeatureRows {
  readonly features: { readonly size: number; name(id: number): string };
  readonly examples: {
    readonly rows: {
      readonly offsets: Int32Array;
      readonly indices: Int32Array;
      readonly values: Float64Array;
    };
  };
}

/** Calls `visit` for every entry of a matrix, in order of row. */
type EntryWalk = (visit: (row: number, column: number, value: number) => void) => void;

/** Turns the rows of a matrix into its columns, or its columns into its rows. */
export function transpose(vectors: readonly Vector[]): SparseVector[];
/**
 * One vector per feature, with one element per example, or per token in tagging. A missing value stays NaN.
 *
 * @param features Numbers the columns in place of the dataset's own map. Features are matched by name.
 */
export function transpose(dataset: FeatureRows, features?: FeatureIndex): SparseVector[];
export function transpose(source: readonly Vector[] | FeatureRows, features?: FeatureIndex): SparseVector[] {
  if (Object(source).examples) return transposeDataset(source as FeatureRows, features);
  const rows = Array.from(checkList(source as Vector[], 'vectors'), checkVector);
  const columnCount = columnCountOf(rows);
  return collectColumns(rows.length, columnCount, (visit) => {
    rows.forEach((vector, row) => {
      checkRow(vector, row, columnCount).forEach((value, column) => {
        if (vector.isSparse || value !== 0) visit(row, column, value);
      });
    });
  });
}

function transposeDataset({ features: own, examples }: FeatureRows, features?: FeatureIndex): SparseVector[] {
  const { offsets, indices, values } = examples.rows;
  const columns = new Int32Array(own.size).map((_, id) =>
    features ? (features.id(own.name(id)) ?? -1) : id,
  );
  return collectColumns(offsets.length - 1, (features ?? own).size, (visit) => {
    for (let row = 0, entry = 0; row < offsets.length - 1; row++) {
      for (; entry < offsets[row + 1]; entry++)
        if (columns[indices[entry]] >= 0) visit(row, columns[indices[entry]], values[entry]);
    }
  });
}

/** Sorts entries into columns by counting, in two walks. The columns share two arrays. */
export function collectColumns(rowCount: number, columnCount: number, walk: EntryWalk): SparseVector[] {
  const starts = denseZeros(columnCount + 1);
  walk((_, column) => starts[column + 1]++);
  for (let column = 0; column < columnCount; column++) starts[column + 1] += starts[column];
  const rows = allocateIndices(starts[columnCount], rowCount);
  const values = new Float64Array(rows.length);
  const ends = starts.slice();
  walk((row, column, value) => {
    rows[ends[column]] = row;
    values[ends[column]++] = value;
  });
  return Array.from({ length: columnCount }, (_, column) => {
    const [start, end] = [starts[column], ends[column]];
    return new SparseVector(rowCount, new Entries(rows.subarray(start, end), values.subarray(start, end)));
  });
}
