import { builtIn, Component } from '../core/components/component.js';
import { type OptionSet, option } from '../core/components/option.js';
import { quote } from '../errors/stemma-error.js';
import { badCell, cellNumber, cellText, decimalMarkOption, isBlank, missingOption } from './cells.js';
import { dateOptions, dateReader } from './date-pattern.js';
import type { RowView } from './row-view.js';

/** Takes one value from a row, as an example's metadata or weight. */
export abstract class FieldExtractor<Set extends OptionSet = OptionSet> extends Component<Set> {
  static readonly kind = 'field-extractor';

  /** The columns that it reads. Patterns of field processors pass over them, and training data must have them. */
  get columns(): readonly string[] {
    return typeof this.options.column === 'string' ? [this.options.column] : [];
  }

  /** The value, or `undefined` if the row has none. */
  abstract extract(row: RowView): string | number | Date | undefined;
}

const columnOption = { column: option.string({ help: 'The column to read.' }) };
const numberOptions = { ...columnOption, decimalMark: decimalMarkOption, missing: missingOption };

/** A cell's text. It suits identifiers of any length. */
export class StringExtractor extends FieldExtractor<typeof columnOption> {
  static readonly definition = builtIn({
    type: 'string-extractor',
    help: "A cell's text.",
    options: columnOption,
  });

  extract(row: RowView): string | undefined {
    return row.read(this.options.column, (cell) => (isBlank(cell) ? undefined : cellText(cell)));
  }
}

/** A cell's number. */
export class FloatExtractor extends FieldExtractor<typeof numberOptions> {
  static readonly definition = builtIn({
    type: 'float-extractor',
    help: "A cell's number.",
    options: numberOptions,
  });

  extract(row: RowView): number | undefined {
    const value = row.read(this.options.column, (cell, header) => cellNumber(cell, header, this.options));
    return Number.isNaN(value) ? undefined : value;
  }
}

/** A cell's whole number. One that a JavaScript number cannot hold exactly is given as its digits. */
export class IntegerExtractor extends FieldExtractor<typeof numberOptions> {
  static readonly definition = builtIn({
    type: 'integer-extractor',
    help: "A cell's whole number.",
    options: numberOptions,
  });

  extract(row: RowView): number | string | undefined {
    return row.read(this.options.column, (cell, header) => {
      const value = cellNumber(cell, header, this.options);
      if (Number.isNaN(value)) return undefined;
      if (Number.isSafeInteger(value)) return value;
      if (typeof cell !== 'number' && /^-?\d+$/.test(cellText(cell))) return cellText(cell);
      throw badCell(
        `${quote(cell)} is not an exact whole number. Fix the cell, or extract a float or a string.`,
      );
    });
  }
}

const dateExtractorOptions = { ...columnOption, ...dateOptions };

/**
 * A cell's date and time. One without a zone is taken as UTC.
 *
 * @example
 * new DateExtractor({ column: 'timestamp', pattern: 'dd/MM/yyyy HH:mm' });
 */
export class DateExtractor extends FieldExtractor<typeof dateExtractorOptions> {
  static readonly definition = builtIn({
    type: 'date-extractor',
    help: "A cell's date and time.",
    options: dateExtractorOptions,
  });

  readonly #read = dateReader(this.options, this.type);

  extract(row: RowView): Date | undefined {
    const instant = row.read(this.options.column, this.#read);
    return Number.isNaN(instant) ? undefined : new Date(instant);
  }
}
