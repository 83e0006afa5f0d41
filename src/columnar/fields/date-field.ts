import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import type { Cell, Header } from '../../core/data/row.js';
import type { FeatureSink } from '../../core/features/feature-sink.js';
import { DAY_MILLISECONDS } from '../../formats/spelling/dates.js';
import { dateOptions, dateReader } from '../date-pattern.js';
import { FixedFeature } from '../fixed-feature.js';
import { type CellWriter, FieldProcessor } from './field-processor.js';

/** Each part of a date, in UTC. Weekdays run from Monday as 1, and `time` is in days since 1970. */
const PARTS = {
  time: (date: Date) => date.getTime() / DAY_MILLISECONDS,
  year: (date: Date) => date.getUTCFullYear(),
  quarter: (date: Date) => Math.floor(date.getUTCMonth() / 3) + 1,
  month: (date: Date) => date.getUTCMonth() + 1,
  day: (date: Date) => date.getUTCDate(),
  'day-of-year': (date: Date) =>
    Math.round((date.getTime() - new Date(date).setUTCMonth(0, 0)) / DAY_MILLISECONDS),
  weekday: (date: Date) => date.getUTCDay() || 7,
  hour: (date: Date) => date.getUTCHours(),
  minute: (date: Date) => date.getUTCMinutes(),
};

/** A part of a date that can be a feature. */
export type DatePart = keyof typeof PARTS;

const options = {
  parts: option.list(option.choice(Object.keys(PARTS) as DatePart[]), {
    default: ['time', 'month', 'weekday'],
    minLength: 1,
    help: 'The parts that are features, in UTC. time is in days since 1970, and Monday is weekday 1.',
  }),
  oneHot: option.boolean({
    default: false,
    help: 'Makes categories such as column@month=3 of every part but time, which suits linear models.',
  }),
  ...dateOptions,
};

/** Parts of a date as features such as `column@month`, which are NaN where the cell is missing. */
export class DateFieldProcessor extends FieldProcessor<typeof options> {
  static readonly definition = builtIn({ type: 'date-field', help: 'Parts of a date and time.', options });

  /** @internal */
  readonly read = dateReader(this.options, this.type);
  readonly #writeUnprefixed = this.#writer('');

  process(cell: Cell, sink: FeatureSink, header: Header): void {
    this.#writeUnprefixed(cell, sink, header);
  }

  override processBlank(sink: FeatureSink): void {
    this.#writeUnprefixed(null, sink, { names: [] });
  }

  /** @internal */
  override writerFor(column: string): CellWriter {
    return this.process === DateFieldProcessor.prototype.process
      ? this.#writer(`${column}@`)
      : super.writerFor(column);
  }

  #writer(prefix: string): CellWriter {
    const writers = [...new Set(this.options.parts)].map((part) =>
      this.options.oneHot && part !== 'time' ? asCategory(prefix, part) : asNumber(prefix, part),
    );
    const date = new Date(0);
    return (cell, sink, header) => {
      date.setTime(this.read(cell, header));
      for (const write of writers) write(date, sink);
    };
  }
}

type PartWriter = (date: Date, sink: FeatureSink) => void;

function asNumber(prefix: string, part: DatePart): PartWriter {
  const [feature, measure] = [new FixedFeature(prefix + part), PARTS[part]];
  return (date, sink) => feature.add(sink, Number.isNaN(date.getTime()) ? Number.NaN : measure(date));
}

function asCategory(prefix: string, part: DatePart): PartWriter {
  const [features, measure] = [[] as FixedFeature[], PARTS[part]];
  return (date, sink) => {
    if (Number.isNaN(date.getTime())) return;
    const value = measure(date);
    features[value] ??= new FixedFeature(`${prefix}${part}=${value}`);
    features[value].add(sink, 1);
  };
}
