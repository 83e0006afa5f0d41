import { rowCount, type SparseRows } from '../../../core/data/sparse-rows.js';
import type { FeatureSpace } from '../../../core/features/feature-space.js';
import { type ColumnMap, MOST_CATEGORIES } from '../ensemble.js';

/** The columns of a table. They come in three runs: categories, dense numbers, sparse numbers. */
export interface Columns extends ColumnMap {
  /** The number of category and dense columns. */
  readonly denseColumns: number;
  /** For each column: its number of categories, or of values other than 0 if it is numeric. */
  readonly sizes: Int32Array;
}

/**
 * A column is stored for every row if at least one row in this many has a value. It then takes a few times
 * the memory of its entries in the dataset, at most.
 */
const MOST_ROWS_PER_DENSE_VALUE = 12;

/** Chooses the columns. Numeric features with fewer than `leastCount` values cannot be split on, and get none. */
export function planColumns(rows: SparseRows, space: FeatureSpace, leastCount: number): Columns {
  const counts = countNonZero(rows, space.features.size);
  const isDense = (count: number): boolean => count * MOST_ROWS_PER_DENSE_VALUE >= rowCount(rows);
  const featureColumns = new Int32Array(counts.length).fill(-1);
  const featureCategories = new Uint8Array(counts.length);
  const categoryPrefixes: string[] = [];
  const sizes: number[] = [];

  for (const [prefix, features] of findCategoryGroups(rows, space)) {
    // The rarer features of a large group stay columns of their own.
    const commonest = features.sort((a, b) => counts[b] - counts[a]).slice(0, MOST_CATEGORIES);
    if (!isDense(commonest.reduce((sum, feature) => sum + counts[feature], 0))) continue;
    commonest.forEach((feature, position) => {
      featureColumns[feature] = sizes.length;
      featureCategories[feature] = position + 1;
    });
    categoryPrefixes.push(prefix);
    sizes.push(commonest.length);
  }
  const addNumeric = (dense: boolean): number => {
    for (let feature = 0; feature < counts.length; feature++) {
      const count = counts[feature];
      if (featureColumns[feature] < 0 && count >= leastCount && isDense(count) === dense)
        featureColumns[feature] = sizes.push(count) - 1;
    }
    return sizes.length;
  };
  const denseColumns = addNumeric(true);
  addNumeric(false);
  return { categoryPrefixes, featureColumns, featureCategories, denseColumns, sizes: Int32Array.from(sizes) };
}

/** Missing values count too. */
function countNonZero({ indices, values }: SparseRows, featureCount: number): Int32Array {
  const counts = new Int32Array(featureCount);
  for (let entry = 0; entry < indices.length; entry++) counts[indices[entry]] += Number(values[entry] !== 0);
  return counts;
}

/** The features under each of the featurizer's category prefixes, where the rows bear its promise out. */
function findCategoryGroups(rows: SparseRows, { featurizer, features }: FeatureSpace): [string, number[]][] {
  const prefixes = [...new Set(featurizer.categoryPrefixes?.())];
  if (prefixes.length === 0) return [];
  const positions = new Map(prefixes.map((prefix, group) => [prefix, group]));
  const lengths = [...new Set(prefixes.map(({ length }) => length))].sort((a, b) => b - a);
  const groups = Int32Array.from(features, (name) => {
    const length = lengths.find((candidate) => positions.has(name.slice(0, candidate)));
    return positions.get(name.slice(0, length)) ?? -1;
  });
  const broken = findBrokenGroups(rows, groups, prefixes.length);
  const members = prefixes.map((prefix): [string, number[]] => [prefix, []]);
  groups.forEach((group, feature) => {
    if (group >= 0 && !broken[group]) members[group][1].push(feature);
  });
  return members;
}

/** Flags the groups that are not one-hot, as after a transformation that scales them. */
function findBrokenGroups(rows: SparseRows, groups: Int32Array, groupCount: number): Uint8Array {
  const { offsets, indices, values } = rows;
  const broken = new Uint8Array(groupCount);
  const lastRows = new Int32Array(groupCount).fill(-1);
  for (let row = 0, entry = 0; row < rowCount(rows); row++) {
    for (const end = offsets[row + 1]; entry < end; entry++) {
      const group = groups[indices[entry]];
      if (group < 0 || !values[entry]) continue;
      if (values[entry] !== 1 || lastRows[group] === row) broken[group] = 1;
      lastRows[group] = row;
    }
  }
  return broken;
}
