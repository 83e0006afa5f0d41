import { formatTable } from '../core/text-table.js';
import { quote, StemmaError } from '../errors/stemma-error.js';
import type { Counts } from './counts.js';

/** How often each actual label was given each predicted one. It stores only the pairs that occur. */
export class ConfusionMatrix {
  /** The model's labels, then any that only the test data has. */
  readonly labels: readonly string[];
  readonly #rows: readonly (ReadonlyMap<number, number> | undefined)[];

  /** @internal For each actual label's position, the count at each predicted label's position. */
  constructor(labels: readonly string[], rows: readonly (ReadonlyMap<number, number> | undefined)[]) {
    this.labels = labels;
    this.#rows = rows;
  }

  count(actual: string, predicted: string): number {
    return this.#rows[this.#position(actual)]?.get(this.#position(predicted)) ?? 0;
  }

  /** A row for each actual label and a column for each predicted one, both in the order of `labels`. */
  toArray(): number[][] {
    return this.labels.map((_, actual) =>
      this.labels.map((_, predicted) => this.#rows[actual]?.get(predicted) ?? 0),
    );
  }

  /** The row sum, column sum and diagonal of each label. */
  totals(): Counts[] {
    const totals = this.labels.map(() => ({ actual: 0, predicted: 0, correct: 0 }));
    this.#rows.forEach((row, actual) => {
      for (const [predicted, count] of row ?? []) {
        totals[actual].actual += count;
        totals[predicted].predicted += count;
        if (actual === predicted) totals[actual].correct += count;
      }
    });
    return totals;
  }

  /** The columns are numbered, so that long labels do not make the table wide. */
  toString(): string {
    const numbers = this.labels.map((_, position) => position + 1);
    const rows = this.toArray().map((row, actual) => [
      `${numbers[actual]}`,
      this.labels[actual],
      ...row.map((count) => count || '.'),
    ]);
    return formatTable([['', 'actual \\ predicted', ...numbers], ...rows], 2);
  }

  #position(label: string): number {
    const position = this.labels.indexOf(label);
    if (position < 0)
      throw new StemmaError('BAD_ARGUMENT', `The confusion matrix has no label ${quote(label)}.`);
    return position;
  }
}
