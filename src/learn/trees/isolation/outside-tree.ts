import { rowCount, type SparseRows } from '../../../core/data/sparse-rows.js';
import { countRowsPerFeature } from '../../../core/features/feature-statistics.js';
import { unseenShare } from '../../expected-rows.js';
import type { Columns } from '../engine/columns.js';
import { categoryCountsOf, type NewSplit, ROOT_LINK, type Tree, TreeWriter } from '../engine/tree-writer.js';

/** What an outsider takes off its relative path length. That makes its score four times as large. */
const OUTSIDE = -2;

/** Every prediction tests these one after another. The dense columns come first. */
const MOST_COLUMNS = 256;

/** A split, and whether the outsiders are on its left. */
type Test = Omit<NewSplit, 'gain'> & { readonly outsideLeft: boolean };

/**
 * Random splits fall among the training values, so they score anything beyond those like a value at their edge.
 * This tree catches such rows: a number further from its training range than that is wide, or no known category in a
 * column where that hardly ever happens. It adds nothing for any other row.
 */
export function outsideTree(rows: SparseRows, columns: Columns, anomalyShare: number): Tree {
  const writer = new TreeWriter(categoryCountsOf(columns));
  let link = ROOT_LINK;
  for (const test of [...categoryTests(rows, columns, anomalyShare), ...rangeTests(rows, columns)]) {
    const left = writer.addSplit(link, { ...test, gain: 0 });
    writer.addLeaf(test.outsideLeft ? left : left + 1, [OUTSIDE]);
    link = test.outsideLeft ? left + 1 : left;
  }
  writer.addLeaf(link, [0]);
  return writer.take();
}

/** A new row lacks a known category about as often as a training row has none, or one that no other row has. */
function categoryTests(rows: SparseRows, columns: Columns, anomalyShare: number): Test[] {
  const { categoryPrefixes, featureColumns, featureCategories } = columns;
  const lacking = categoryPrefixes.map(() => rowCount(rows));
  for (const [feature, count] of countRowsPerFeature(rows, featureColumns.length).entries())
    if (featureCategories[feature] > 0 && count > 1) lacking[featureColumns[feature]] -= count;
  const most = unseenShare(anomalyShare, lacking.length) * rowCount(rows);
  const onlyNone = { threshold: 0, missingLeft: false, setWord: (word: number) => Number(word === 0) };
  return lacking.flatMap((count, column) =>
    count <= most ? { ...onlyNone, column, outsideLeft: true } : [],
  );
}

function rangeTests(rows: SparseRows, { categoryPrefixes, featureColumns, sizes }: Columns): Test[] {
  const lows = new Float64Array(sizes.length).fill(Number.POSITIVE_INFINITY);
  const highs = new Float64Array(sizes.length).fill(Number.NEGATIVE_INFINITY);
  const include = (column: number, value: number): void => {
    if (value < lows[column]) lows[column] = value;
    if (value > highs[column]) highs[column] = value;
  };
  for (let entry = 0; entry < rows.indices.length; entry++) {
    const column = featureColumns[rows.indices[entry]];
    if (column >= 0) include(column, rows.values[entry]);
  }
  const tests: Test[] = [];
  const end = Math.min(sizes.length, categoryPrefixes.length + MOST_COLUMNS);
  for (let column = categoryPrefixes.length; column < end; column++) {
    if (sizes[column] < rowCount(rows)) include(column, 0);
    const [low, high] = [lows[column], highs[column]];
    // The margin keeps a constant inside when a graph is exported in float32.
    const width = high - low + 1e-6 * Math.max(Math.abs(low), Math.abs(high), 1e-6);
    if (!Number.isFinite(low - width) || !Number.isFinite(high + width)) continue;
    tests.push(
      { column, threshold: low - width, missingLeft: false, setWord: () => 0, outsideLeft: true },
      { column, threshold: high + width, missingLeft: true, setWord: () => 0, outsideLeft: false },
    );
  }
  return tests;
}
