import type { Run } from '../../compute/run.js';
import { quote, quoteList } from '../../errors/stemma-error.js';
import { normalForm } from '../normal-form.js';

const NUMBER = /^[+-]?\d+(\.\d+)?$/;

/** The order of labels everywhere: those that are numbers first, by value, then the rest by UTF-16 code unit. */
export function compareLabels(a: string, b: string): number {
  const [aIsNumber, bIsNumber] = [NUMBER.test(a), NUMBER.test(b)];
  if (aIsNumber !== bIsNumber) return aIsNumber ? -1 : 1;
  return (aIsNumber ? Number(a) - Number(b) : 0) || (a < b ? -1 : a > b ? 1 : 0);
}

/** What is left of a label without its case, spacing, final full stop, and a whole number's plus sign or ".0". */
function outline(label: string): string {
  return normalForm(label, 'NFKC')
    .toLowerCase()
    .replace(/\s+/g, '')
    .replace(/^(?:\+|(-))?(\d+)(?:[.,]0{1,2})?$/, '$1$2')
    .replace(/\.$/, '');
}

function groupByOutline(labels: readonly string[]): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const label of labels) groups.set(outline(label), [...(groups.get(outline(label)) ?? []), label]);
  return groups;
}

/** Warns of training labels that are probably one label typed in several ways. */
export function warnOfLookalikes(labels: readonly string[], run: Run): void {
  for (const group of groupByOutline(labels).values()) {
    if (group.length < 2) continue;
    run.warn(
      `The labels ${quoteList(group)} differ only in case, spacing or punctuation, and are learned as different labels. ` +
        'If they are one, spell them alike.',
    );
  }
}

/**
 * Numbers the labels of test data as they arrive: a model's own first, then new ones. A label that differs from
 * exactly one known label only in case, spacing or a final full stop is taken for it.
 */
export class LabelIndex {
  /** The model's labels, followed by those that only the test data has. */
  readonly names: string[];
  readonly #knownCount: number;
  readonly #positions: Map<string, number>;
  readonly #groups: Map<string, string[]>;

  constructor(known: readonly string[]) {
    this.names = [...known];
    this.#knownCount = known.length;
    this.#positions = new Map(known.map((label, position) => [label, position]));
    this.#groups = groupByOutline(known);
  }

  position(label: string): number {
    let position = this.#positions.get(label);
    if (position === undefined) {
      const group = this.#groups.get(outline(label));
      position = group?.length === 1 ? this.position(group[0]) : this.names.push(label) - 1;
      this.#positions.set(label, position);
    }
    return position;
  }

  /** Warns of the labels that were met and that the model does not know as they are spelt. */
  report(run: Run): void {
    for (const [label, position] of this.#positions) {
      const name = this.names[position];
      if (name !== label)
        run.warn(`The label ${quote(label)} is not in the training data, and is read as ${quote(name)}.`);
    }
    const unseen = this.names.slice(this.#knownCount);
    if (unseen.length > 0)
      run.warn(
        `These labels are not in the training data, so they are never predicted: ${quoteList(unseen)}.`,
      );
  }
}
