import { builtIn } from '../../core/components/component.js';
import { type OptionArguments, option } from '../../core/components/option.js';
import { wrongOption } from '../../core/components/validation.js';
import type { Cell } from '../../core/data/row.js';
import { quote } from '../../errors/stemma-error.js';
import {
  badCell,
  CATEGORY_MARKERS,
  cellItems,
  cellText,
  isBlank,
  isMarked,
  missingOption,
} from '../cells.js';
import type { RowView } from '../row-view.js';
import { ResponseProcessor, targetOption } from './response-processor.js';

const labelOptions = {
  ...targetOption,
  missing: option.list(option.string(), {
    default: [],
    incidental: true,
    help: 'What stands for an unknown label besides an empty cell, in any case.',
  }),
};

/** A cell's text as the label. It also gives the reference classes of the tasks `cluster` and `anomaly`. */
export class LabelResponseProcessor extends ResponseProcessor<typeof labelOptions> {
  static readonly definition = builtIn({ type: 'label-response', help: 'A label.', options: labelOptions });

  readonly task = 'classify';

  process(row: RowView): string | undefined {
    return row.read(this.options.column, this.#labelOf);
  }

  readonly #labelOf = (cell: Cell): string | undefined => {
    const { missing } = this.options;
    if (Array.isArray(cell) && cell.length > 1) {
      throw badCell(`Expected one label, not ${quote(cell)}. Use the task "multi-label" for several.`);
    }
    if (missing.length > 0 ? isMarked(cell, missing) : isBlank(cell)) return undefined;
    return cellText(cell) || undefined;
  };
}

const binaryOptions = {
  ...targetOption,
  positive: option.list(option.string(), {
    minLength: 1,
    help: 'The values that are positive, in any case.',
  }),
  positiveLabel: option.string({ default: '1', help: 'The label of those values.' }),
  negativeLabel: option.string({ default: '0', help: 'The label of all others.' }),
  missing: missingOption,
};

/** One of two labels, by whether a cell is among some values. */
export class BinaryResponseProcessor extends ResponseProcessor<typeof binaryOptions> {
  static readonly definition = builtIn({
    type: 'binary-response',
    help: 'Some values against all the others.',
    options: binaryOptions,
  });

  readonly task = 'classify';

  process(row: RowView): string | undefined {
    const { column, positive, positiveLabel, negativeLabel, missing = CATEGORY_MARKERS } = this.options;
    return row.read(column, (cell) => {
      if (isBlank(cell)) return undefined;
      if (isMarked(cellText(cell), positive)) return positiveLabel;
      return isMarked(cell, missing) ? undefined : negativeLabel;
    });
  }
}

const multiLabelOptions = {
  column: option.string({
    optional: true,
    help: 'The column that lists the labels. An empty cell has none.',
  }),
  separator: option.string({ default: ',', help: 'What stands between the labels of that column.' }),
  columns: option.list(option.string(), {
    optional: true,
    minLength: 1,
    help: 'Instead, a column for each label, with 1, true, yes or x where it applies.',
  }),
};

/** Any number of labels, from a list in one column or from a column for each. */
export class MultiLabelResponseProcessor extends ResponseProcessor<typeof multiLabelOptions> {
  static readonly definition = builtIn({
    type: 'multi-label-response',
    help: 'Any number of labels.',
    options: multiLabelOptions,
  });

  readonly task = 'multi-label';

  constructor(...given: OptionArguments<typeof multiLabelOptions>) {
    super(...given);
    if ((this.options.column === undefined) === (this.options.columns === undefined)) {
      throw wrongOption(this.type, 'give either "column" or "columns".');
    }
  }

  process(row: RowView): string[] | undefined {
    const { column, separator } = this.options;
    if (!this.columns.every((name) => row.has(name))) return undefined;
    if (column === undefined) return this.columns.filter((name) => row.read(name, requireFlag));
    const items = row.read(column, (cell) => cellItems(cell, separator).map(cellText));
    return [...new Set(items)].filter((label) => label !== '');
  }
}

/** Whether a cell says yes or no, or `undefined` if it says neither. A blank one says no. */
export function readFlag(cell: Cell): boolean | undefined {
  if (/^(1([.,]0+)?|true|t|yes|y|x)$/i.test(cellText(cell))) return true;
  return /^(0([.,]0+)?|false|f|no|n|)$/i.test(cellText(cell)) ? false : undefined;
}

function requireFlag(cell: Cell): boolean {
  const flag = readFlag(cell);
  if (flag === undefined) throw badCell(`${quote(cell)} does not say whether the label applies. Use 1 or 0.`);
  return flag;
}
