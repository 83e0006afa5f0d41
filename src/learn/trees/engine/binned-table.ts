import type { Arrays } from '../../../compute/kernel.js';
import type { Run } from '../../../compute/run.js';
import { rowCount, type SparseRows } from '../../../core/data/sparse-rows.js';
import { BinFinder } from './bin-finder.js';
import { type Bins, inRowSlices } from './bins.js';
import type { Columns } from './columns.js';

/** The sizes of a binned table. */
export interface TableShape {
  readonly rowCount: number;
  readonly columnCount: number;
  readonly categoryColumns: number;
  readonly denseColumns: number;
  readonly binCount: number;
  /** The most bins in any column. */
  readonly widestColumn: number;
  /** At least as many entries as the sparse columns have. */
  readonly sparseEntries: number;
  readonly targetsPerRow: number;
}

/** Rows with their columns and bins chosen. */
export interface Table {
  readonly rows: SparseRows;
  readonly columns: Columns;
  readonly bins: Bins;
}

/** Measures a table. */
export function shapeOf({ rows, columns, bins }: Table, targetsPerRow: number): TableShape {
  const { sizes, denseColumns } = columns;
  const { firstBins } = bins;
  return {
    rowCount: rowCount(rows),
    columnCount: sizes.length,
    categoryColumns: columns.categoryPrefixes.length,
    denseColumns,
    binCount: bins.lows.length,
    widestColumn: sizes.reduce(
      (most, _, column) => Math.max(most, firstBins[column + 1] - firstBins[column]),
      0,
    ),
    sparseEntries: sizes.subarray(denseColumns).reduce((sum, size) => sum + size, 0),
    targetsPerRow,
  };
}

/** The arrays of kernels/trees/table.ts that all threads read. */
export function tableLayout(shape: TableShape) {
  const { rowCount: rows, columnCount, denseColumns, binCount, sparseEntries, targetsPerRow } = shape;
  return {
    firstBins: [Int32Array, columnCount + 1],
    zeroBins: [Int32Array, columnCount],
    lows: [Float64Array, binCount],
    highs: [Float64Array, binCount],
    denseBins: [Uint16Array, denseColumns * rows],
    columnStarts: [Int32Array, columnCount + 1],
    columnEntries: [Int32Array, 2 * sparseEntries],
    rowStarts: [Int32Array, rows + 1],
    rowEntries: [Int32Array, sparseEntries],
    binColumns: [Int32Array, binCount],
    weights: [Float64Array, rows],
    targets: [Float64Array, rows * targetsPerRow],
  } as const;
}

type TableArrays = Arrays<ReturnType<typeof tableLayout>>;

/** Writes the bin of every value into a kernel's memory. Weights and targets are left to the caller. */
export async function writeTable(table: Table, arrays: TableArrays, run: Run): Promise<void> {
  const { rows, columns, bins } = table;
  const { firstBins, highs } = bins;
  const count = rowCount(rows);
  const finder = new BinFinder(bins, columns.categoryPrefixes.length);
  arrays.firstBins.set(firstBins);
  arrays.lows.set(bins.lows);
  arrays.highs.set(highs);
  for (let column = columns.categoryPrefixes.length; column < columns.sizes.length; column++) {
    const zeroBin = finder.find(column, 0);
    arrays.zeroBins[column] = zeroBin;
    arrays.binColumns.fill(column, firstBins[column], firstBins[column + 1]);
    if (column < columns.denseColumns) arrays.denseBins.fill(zeroBin, column * count, (column + 1) * count);
  }
  await inRowSlices(rows, run, (first, end) => writeRows(table, finder, arrays, first, end));
  const { columnStarts } = arrays;
  for (let column = 1; column < columnStarts.length; column++)
    columnStarts[column] += columnStarts[column - 1];
  const cursors = columnStarts.slice();
  await inRowSlices(rows, run, (first, end) => writeColumnEntries(arrays, cursors, first, end));
}

/** Also counts each sparse column's entries, in the place after its own in `columnStarts`. */
function writeRows(
  { rows, columns, bins }: Table,
  finder: BinFinder,
  arrays: TableArrays,
  first: number,
  end: number,
): void {
  const { offsets, indices, values } = rows;
  const { featureColumns, featureCategories, denseColumns } = columns;
  const { firstBins } = bins;
  const { denseBins, zeroBins, rowStarts, rowEntries, columnStarts } = arrays;
  const count = rowCount(rows);
  for (let row = first, next = rowStarts[first]; row < end; row++) {
    for (let entry = offsets[row], last = offsets[row + 1]; entry < last; entry++) {
      const column = featureColumns[indices[entry]];
      const category = featureCategories[indices[entry]];
      const value = values[entry];
      if (column < 0 || (category > 0 && !value)) continue;
      const bin = category || finder.find(column, value);
      if (column < denseColumns) {
        denseBins[column * count + row] = bin;
      } else if (bin !== zeroBins[column]) {
        rowEntries[next++] = firstBins[column] + bin;
        columnStarts[column + 1]++;
      }
    }
    rowStarts[row + 1] = next;
  }
}

function writeColumnEntries(arrays: TableArrays, cursors: Int32Array, first: number, end: number): void {
  const { rowStarts, rowEntries, binColumns, firstBins, columnEntries } = arrays;
  for (let row = first; row < end; row++) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const column = binColumns[rowEntries[entry]];
      const place = 2 * cursors[column]++;
      columnEntries[place] = row;
      columnEntries[place + 1] = rowEntries[entry] - firstBins[column];
    }
  }
}
