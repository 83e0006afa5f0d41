import { Component } from '../../core/components/component.js';
import type { OptionSet } from '../../core/components/option.js';
import type { Cell, Header } from '../../core/data/row.js';
import type { FeatureSink } from '../../core/features/feature-sink.js';
import { isBlank } from '../cells.js';

/** @internal Writes the features of one column's cell. */
export type CellWriter = (cell: Cell, sink: FeatureSink, header: Header) => void;

/**
 * Turns one cell into features. Their names are put after the column's name and `@`.
 *
 * @example
 * class Domain extends FieldProcessor {
 *   static definition = { type: 'domain-field', help: 'The domain of an email address.' };
 *   process(cell: Cell, sink: FeatureSink): void {
 *     sink.add(String(cell).split('@')[1]);
 *   }
 * }
 */
export abstract class FieldProcessor<Set extends OptionSet = OptionSet> extends Component<Set> {
  static readonly kind = 'field-processor';

  /** Writes the features of a cell that is not blank. Throws a `StemmaError` with `BAD_DATA` if it is unusable. */
  abstract process(cell: Cell, sink: FeatureSink, header: Header): void;

  /** Writes the features of a blank cell. Without this method it has none. */
  processBlank?(sink: FeatureSink): void;

  /** Whether a cell gives at most one feature, of value 1, so that trees can split on the column as a whole. */
  get categorical(): boolean {
    return false;
  }

  /** @internal What the row processor calls for the cells of a column. Overriding it is only ever for speed. */
  writerFor(column: string): CellWriter {
    const prefix = `${column}@`;
    return (cell, sink, header) => {
      const { length } = sink.name;
      sink.name.append(prefix);
      if (isBlank(cell)) this.processBlank?.(sink);
      else this.process(cell, sink, header);
      sink.name.length = length;
    };
  }
}
