import { formatTable } from '../core/text-table.js';
import { quote } from '../errors/stemma-error.js';
import type { Difference } from '../workflow/provenance.js';
/** Differences in provenance as a table, under the names of their two sides. */
export function formatDifferences(differences: readonly Difference[], first: string, second: string): string {
  if (differences.length === 0) return 'The provenances are the same.';
  const show = (value: unknown): string => (value === undefined ? '(none)' : quote(value));
  return formatTable(
    [['', first, second], ...differences.map((found) => [found.path, show(found.first), show(found.second)])],
    3,
  );
}
