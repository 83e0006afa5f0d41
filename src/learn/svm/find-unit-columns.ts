import { rowCount, type SparseRows } from '../../core/data/sparse-rows.js';
import type { FeatureSpace } from '../../core/features/feature-space.js';
import { countRowsPerFeature } from '../../core/features/feature-statistics.js';
import { unseenShare } from '../expected-rows.js';
import { UnitColumns } from './unit-columns.js';

/** A squared length this near to 1 is 1. */
const ROUNDING = 1e-9;

/** Finds the unit columns of training rows, and how much of each is unseen in data like them. */
export function findUnitColumns(
  rows: SparseRows,
  space: FeatureSpace,
  { anomalyShare, penalty }: { readonly anomalyShare: number; readonly penalty: number },
): UnitColumns | undefined {
  const tableColumns = columnsOfFeatures(space);
  const unit = unseenParts(rows, tableColumns, space.featurizer.columns?.length ?? 0)
    .map((parts, column) => ({ parts, column }))
    .filter(({ parts }) => parts.length > 0);
  if (unit.length === 0) return undefined;
  const rank = Math.floor(unseenShare(anomalyShare, unit.length) * rowCount(rows));
  const limits = Float64Array.from(unit, ({ parts }) => parts.sort((a, b) => b - a)[rank] + ROUNDING);
  const positions = new Map(unit.map(({ column }, position) => [column, position]));
  const featureColumns = tableColumns.map((column) => positions.get(column) ?? -1);
  return new UnitColumns(featureColumns, limits, penalty);
}

/** For each feature, the position of the longest column name that starts its own before an @, or -1. */
function columnsOfFeatures({ featurizer, features }: FeatureSpace): Int32Array {
  const positions = new Map(featurizer.columns?.map((name, position) => [name, position]));
  return Int32Array.from(features, (name) => {
    for (let end = name.lastIndexOf('@'); end > 0; end = name.lastIndexOf('@', end - 1)) {
      const position = positions.get(name.slice(0, end));
      if (position !== undefined) return position;
    }
    return -1;
  });
}

/**
 * For each column, the part of each row's cell that no other row has. It is empty for a column that has no features,
 * or a cell with a negative value or another length than 0 and 1.
 */
function unseenParts(rows: SparseRows, featureColumns: Int32Array, columnCount: number): number[][] {
  const { offsets, indices, values } = rows;
  const counts = countRowsPerFeature(rows, featureColumns.length);
  const parts = new Map(Array.from({ length: columnCount }, (_, column) => [column, [] as number[]]));
  const [squares, shared, used] = Array.from({ length: 3 }, () => new Float64Array(columnCount));
  for (let row = 0; row < rowCount(rows); row++) {
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
      const [column, value] = [featureColumns[indices[entry]], values[entry]];
      if (column < 0 || value === 0) continue;
      if (value < 0) parts.delete(column);
      used[column] = 1;
      squares[column] += value * value;
      if (counts[indices[entry]] > 1) shared[column] += value * value;
    }
    for (const [column, own] of parts) {
      if (squares[column] > 0 && Math.abs(squares[column] - 1) > ROUNDING) parts.delete(column);
      own.push(1 - shared[column]);
      squares[column] = 0;
      shared[column] = 0;
    }
  }
  return Array.from(used, (isUsed, column) => (isUsed && parts.get(column)) || []);
}
