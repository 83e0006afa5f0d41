import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import type { Cell, Header } from '../../core/data/row.js';
import type { FeatureSink } from '../../core/features/feature-sink.js';
import { badCell, cellItems, cellNumber, decimalMarkOption, missingOption, unitsOption } from '../cells.js';
import { FixedFeature } from '../fixed-feature.js';
import { type CellWriter, FieldProcessor } from './field-processor.js';

const numberOptions = {
  flagMissing: option.boolean({
    default: false,
    help: 'Adds the feature column@missing to a missing value, so that imputing it loses nothing.',
  }),
  decimalMark: decimalMarkOption,
  missing: missingOption,
  units: unitsOption,
};

/** A number as the feature `column@value`, which is NaN where the cell is missing. */
export class NumberFieldProcessor extends FieldProcessor<typeof numberOptions> {
  static readonly definition = builtIn({ type: 'number-field', help: 'A number.', options: numberOptions });

  process(cell: Cell, sink: FeatureSink, header: Header): void {
    const value = cellNumber(cell, header, this.options);
    if (Number.isNaN(value)) this.processBlank(sink);
    else sink.add('value', value);
  }

  override processBlank(sink: FeatureSink): void {
    sink.add('value', Number.NaN);
    if (this.options.flagMissing) sink.add('missing');
  }

  /** @internal */
  override writerFor(column: string): CellWriter {
    if (this.process !== NumberFieldProcessor.prototype.process) return super.writerFor(column);
    const { options } = this;
    const [number, flag] = [new FixedFeature(`${column}@value`), new FixedFeature(`${column}@missing`)];
    return (cell, sink, header) => {
      const value = cellNumber(cell, header, options);
      number.add(sink, value);
      if (Number.isNaN(value) && options.flagMissing) flag.add(sink, 1);
    };
  }
}

const listOptions = {
  length: option.integer({
    optional: true,
    min: 1,
    max: 1_000_000,
    help: 'How many numbers every list must have.',
  }),
  separator: option.string({
    optional: true,
    help: 'What stands between the numbers. By default commas, semicolons or spaces.',
  }),
};

const POINT_DECIMALS: Header = { names: [], spelling: { decimalMark: '.' } };

/** A list such as `[0.5, 2]`, as an array or as text, as the features `column@0`, `column@1` and so on. */
export class NumberListFieldProcessor extends FieldProcessor<typeof listOptions> {
  static readonly definition = builtIn({
    type: 'number-list-field',
    help: 'A list of numbers, such as an embedding.',
    options: listOptions,
  });

  process(cell: Cell, sink: FeatureSink, header: Header): void {
    const { separator } = this.options;
    const items = cellItems(cell, separator ?? /[,;]\s*|\s+(?:[,;]\s*)?/);
    const { length = items.length } = this.options;
    if (items.length !== length) throw badCell(`Expected a list of ${length} numbers, not ${items.length}.`);
    items.forEach((item, position) => {
      sink.add(String(position), cellNumber(item, separator ? header : POINT_DECIMALS, {}));
    });
  }

  override processBlank(sink: FeatureSink): void {
    for (let position = 0; position < (this.options.length ?? 0); position++) {
      sink.add(String(position), Number.NaN);
    }
  }
}
