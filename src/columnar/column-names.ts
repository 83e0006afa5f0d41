import { compareLabels } from '../core/data/labels.js';
import { normalForm } from '../core/normal-form.js';
import { suggest } from '../core/suggest.js';
import { quote, quoteList, StemmaError } from '../errors/stemma-error.js';

/** What is left of a column's name without its case, spaces, hyphens and underscores. */
export function foldName(name: string): string {
  return (
    normalForm(name, 'NFKC')
      .toLowerCase()
      .replace(/[\s_\u200b-]+/g, '') || name
  );
}

/** The order in which columns are processed, which depends neither on a file's order nor on its spelling. */
export function sortColumns(names: Iterable<string>): string[] {
  return Array.from(names, (name) => [foldName(name), name])
    .sort((a, b) => compareLabels(a[0], b[0]) || compareLabels(a[1], b[1]))
    .map(([, name]) => name);
}

/** Finds columns in a header by their exact name, or else by one that differs only in case or spacing. */
export class ColumnFinder {
  readonly #names: readonly string[];
  readonly #exact: Map<string, number>;
  readonly #taken: ReadonlySet<string>;
  #folded: Map<string, string[]> | undefined;

  /** @param taken Names that stand for themselves, and so are never taken for a respelling of another. */
  constructor(names: readonly string[], taken: ReadonlySet<string> = new Set()) {
    this.#names = names;
    this.#exact = new Map(names.map((name, position) => [name, position]));
    this.#taken = taken;
  }

  /** The position of a column, or -1. */
  find(column: string): number {
    const exact = this.#exact.get(column);
    if (exact !== undefined) return exact;
    this.#folded ??= this.#fold();
    const candidates = this.#folded.get(foldName(column)) ?? [];
    if (candidates.length < 2) return this.#exact.get(candidates[0]) ?? -1;
    throw new StemmaError(
      'BAD_DATA',
      `The column ${quote(column)} could be any of ${quoteList(candidates)}. Rename one.`,
    );
  }

  /** The header's own name for a column that an option gives. `role` starts the error, as in "The target". */
  require(column: string, role: string): string {
    const position = this.find(column);
    if (position >= 0) return this.#names[position];
    const areSeveral = column.split(',').every((part) => this.find(part) >= 0);
    const remedy = areSeveral ? 'Name each column on its own.' : suggest(column, this.#names);
    throw new StemmaError('BAD_DATA', `${role} ${quote(column)} is not in the data. ${remedy}`);
  }

  #fold(): Map<string, string[]> {
    const folded = new Map<string, string[]>();
    for (const name of this.#names) {
      if (!this.#taken.has(name)) folded.set(foldName(name), [...(folded.get(foldName(name)) ?? []), name]);
    }
    return folded;
  }
}
