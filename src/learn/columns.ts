import { allocateRows, rowCount, type SparseRows } from '../core/data/sparse-rows.js';

/** The same matrix by columns: "row" f of the result lists the rows that have feature f, in increasing order. */
export function columnsOf(rows: SparseRows, featureCount: number): SparseRows {
  const { offsets, indices, values } = rows;
  const columns = allocateRows(featureCount, indices.length);
  for (let entry = 0; entry < indices.length; entry++) columns.offsets[indices[entry] + 1]++;
  for (let feature = 0; feature < featureCount; feature++)
    columns.offsets[feature + 1] += columns.offsets[feature];
  const ends = columns.offsets.slice();
  for (let row = 0; row < rowCount(rows); row++) {
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
      const place = ends[indices[entry]]++;
      columns.indices[place] = row;
      columns.values[place] = values[entry];
    }
  }
  return columns;
}
