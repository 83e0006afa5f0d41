import { Component } from '../../core/components/component.js';
import { type OptionSet, option } from '../../core/components/option.js';
import type { RawOutput } from '../../core/data/source.js';
import type { RowTask } from '../../core/tasks.js';
import type { RowView } from '../row-view.js';

/** The option of the response processors that read one column. */
export const targetOption = { column: option.string({ help: 'The column to predict.' }) };

/** Finds what is to be predicted in a row. */
export abstract class ResponseProcessor<Set extends OptionSet = OptionSet> extends Component<Set> {
  static readonly kind = 'response-processor';

  /** The task that its outputs are for. */
  abstract readonly task: RowTask;

  /** The columns that it reads, which can never be features. By default, its `columns` or `column` option. */
  get columns(): readonly string[] {
    const { columns, column } = this.options;
    return Array.isArray(columns) ? columns : typeof column === 'string' ? [column] : [];
  }

  /** The row's output, or `undefined` if it has none, as at prediction time. */
  abstract process(row: RowView): RawOutput | undefined;
}
