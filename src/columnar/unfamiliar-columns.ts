import type { Run } from '../compute/run.js';
import type { Sample } from '../core/data/source.js';
import type { FeatureSpace } from '../core/features/feature-space.js';
import { quote, quoteList } from '../errors/stemma-error.js';
import { CategoryFieldProcessor } from './fields/category-field.js';
import { ObjectRows } from './object-rows.js';
import type { TableProfile } from './profile.js';
import { RowProcessor } from './row-processor.js';

/** So many cells, none of them known, are no accident in a column that had at most so many values. */
const [FEWEST_CELLS, MOST_VALUES] = [10, 50];

/** Enough to show a column's spelling, and few enough to cost nothing. */
const MOST_ROWS = 200;

/** Whether {@link warnOfUnfamiliarColumns} has anything to look at, and so needs some inputs kept. */
export function readsCategories({ featurizer }: FeatureSpace): boolean {
  return featurizer instanceof RowProcessor && featurizer.categoryPrefixes().length > 0;
}

/**
 * Warns of each column of categories in which some rows have nothing that the model knows. An unseen category
 * is no error, so a file that writes 1 where training had "yes" would otherwise lose the column without a word.
 */
export function warnOfUnfamiliarColumns(
  { featurizer, profile }: FeatureSpace,
  samples: readonly Sample[],
  run: Run,
): void {
  if (!(featurizer instanceof RowProcessor) || featurizer.soleTextColumn !== undefined) return;
  const objects = new ObjectRows();
  const rows = samples.slice(0, MOST_ROWS).map(({ input }) => objects.rowOf(input));
  for (const column of (profile as TableProfile | undefined)?.columns ?? []) {
    const field = featurizer.processorOf(column.name);
    if (column.kind !== 'category' || !(field instanceof CategoryFieldProcessor && field.categorical))
      continue;
    if (column.values.length > MOST_VALUES || !(column.counts[0] > 1)) continue;
    const known = new Set(column.values.map((value) => field.categoryOf(value)));
    const found = rows.flatMap((row) => field.categoryOf(featurizer.cellOf(row, column.name)) ?? []);
    if (found.length < FEWEST_CELLS || found.some((category) => known.has(category))) continue;
    run.warn(
      `The column ${quote(column.name)} starts with values that the model does not know, such as ${quote(found[0])}. ` +
        `Training had ${quoteList(column.values, 5)}. If those are the same things, spell them so.`,
    );
  }
}
