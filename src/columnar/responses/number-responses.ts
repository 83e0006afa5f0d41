import { builtIn } from '../../core/components/component.js';
import { type OptionArguments, option } from '../../core/components/option.js';
import { wrongOption } from '../../core/components/validation.js';
import type { Cell, Header } from '../../core/data/row.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { SortedValues } from '../../transform/sorted-values.js';
import { cellNumber, decimalMarkOption, missingOption, unitsOption } from '../cells.js';
import type { RowView } from '../row-view.js';
import { ResponseProcessor, targetOption } from './response-processor.js';

const regressionOptions = {
  columns: option.list(option.string(), { minLength: 1, help: 'The columns to predict.' }),
  decimalMark: decimalMarkOption,
  missing: missingOption,
  units: unitsOption,
};

/** One or more numbers, each named after its column. A row must have all of them or none. */
export class RegressionResponseProcessor extends ResponseProcessor<typeof regressionOptions> {
  static readonly definition = builtIn({
    type: 'regression-response',
    help: 'One or more numbers.',
    options: regressionOptions,
  });

  readonly task = 'regress';

  process(row: RowView): Record<string, number> | undefined {
    const targets = this.options.columns.map((column) => [column, row.read(column, this.#numberOf)] as const);
    const missing = targets.filter(([, value]) => Number.isNaN(value));
    if (missing.length === 0) return Object.fromEntries(targets);
    if (missing.length === targets.length) return undefined;
    throw new StemmaError(
      'BAD_DATA',
      'This target is missing while others are given. Fill it in, or skip bad rows (--skip-bad-rows).',
      {
        place: { column: missing[0][0] },
      },
    );
  }

  readonly #numberOf = (cell: Cell, header: Header): number => cellNumber(cell, header, this.options);
}

const quantileOptions = {
  ...targetOption,
  cuts: option.list(option.number(), {
    minLength: 1,
    help: 'The rising bounds between classes, such as the quartiles. A class includes its upper bound.',
  }),
  labels: option.list(option.string(), {
    optional: true,
    help: 'One more than there are cuts. By default q1, q2 and so on.',
  }),
  decimalMark: decimalMarkOption,
  missing: missingOption,
};

/**
 * The band that a number falls in, as a label.
 *
 * @example
 * const cuts = QuantileResponseProcessor.cutsOf(prices, 3);
 * new QuantileResponseProcessor({ column: 'price', cuts, labels: ['low', 'middle', 'high'] });
 */
export class QuantileResponseProcessor extends ResponseProcessor<typeof quantileOptions> {
  static readonly definition = builtIn({
    type: 'quantile-response',
    help: 'The band that a number falls in.',
    options: quantileOptions,
  });

  readonly task = 'classify';

  constructor(...given: OptionArguments<typeof quantileOptions>) {
    super(...given);
    const { cuts, labels } = this.options;
    if (cuts.some((cut, position) => cut <= cuts[position - 1])) {
      throw wrongOption(`${this.type}.cuts`, 'each must be larger than the one before.');
    }
    if (labels && labels.length !== cuts.length + 1) {
      throw wrongOption(
        `${this.type}.labels`,
        `expected ${cuts.length + 1}, one more than the cuts, not ${labels.length}.`,
      );
    }
  }

  /** The cuts that part values into `classes` equal shares. Cuts that coincide are given once. */
  static cutsOf(values: Iterable<number>, classes = 4): number[] {
    const all = Float64Array.from(values);
    const sorted = new SortedValues(all, all.length);
    return [
      ...new Set(Array.from({ length: classes - 1 }, (_, below) => sorted.quantile((below + 1) / classes))),
    ];
  }

  process(row: RowView): string | undefined {
    const { column, cuts, labels } = this.options;
    const value = row.read(column, (cell, header) => cellNumber(cell, header, this.options));
    if (Number.isNaN(value)) return undefined;
    const band = cuts.findLastIndex((cut) => cut < value) + 1;
    return labels?.[band] ?? `q${band + 1}`;
  }
}
