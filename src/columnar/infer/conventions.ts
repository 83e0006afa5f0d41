import type { Run } from '../../compute/run.js';
import { describePlace, quote, quoteList, StemmaError } from '../../errors/stemma-error.js';
import type { DateOrder } from '../../formats/spelling/dates.js';
import { agreedOn } from '../../formats/spelling/evidence.js';
import { type DecimalMark, readNumber } from '../../formats/spelling/numbers.js';
import { isDotted, withoutUnit } from '../cells.js';
import { FEW_VALUES, isMostly } from './column-type.js';
import type { ColumnReading, ColumnSurvey } from './survey.js';

/** What the columns of a table agree on. Each is worked out when a column first leaves a doubt, and only once. */
export class TableConventions {
  readonly #table: readonly ColumnSurvey[];
  #numbers: { readonly agreed: DecimalMark | undefined } | undefined;
  #dates: { readonly agreed: DateOrder | undefined } | undefined;

  constructor(table: readonly ColumnSurvey[]) {
    this.#table = table;
  }

  get decimalMark(): DecimalMark | undefined {
    this.#numbers ??= { agreed: this.#agreedOn(({ numbers }) => numbers) };
    return this.#numbers.agreed;
  }

  get dateOrder(): DateOrder | undefined {
    this.#dates ??= { agreed: this.#agreedOn(({ dates }) => dates) };
    return this.#dates.agreed;
  }

  #agreedOn<Convention extends string>(
    read: (survey: ColumnSurvey) => ColumnReading<Convention>,
  ): Convention | undefined {
    return agreedOn(this.#table.filter((survey) => isMostly(survey, read(survey))).map(read));
  }
}

/**
 * The decimal mark of a column of numbers, if it has any use for one. Its own cells decide, then the other
 * columns, then the form of the file. Where that leaves a doubt, it warns.
 */
export function findDecimalMark(
  survey: ColumnSurvey,
  table: TableConventions,
  run: Run,
): DecimalMark | undefined {
  const { numbers, sample } = survey;
  const { texts, values, shown, ambiguous } = numbers;
  warnOfCurrencies(survey, run);
  if (ambiguous === undefined) return agreedOn([numbers]);
  if (sample.header.spelling?.decimalMark) return sample.header.spelling.decimalMark;
  const text = texts[ambiguous];
  if (shown.size > 1) {
    throw bothWays(
      survey,
      numbers,
      `decimal marks, so ${quote(text)} is ambiguous. Write its numbers in one way`,
    );
  }
  const found = agreedOn([numbers]) ?? table.decimalMark;
  if (found) return found;

  const separator = /\d,\d/.test(text) ? ',' : '.';
  const other = separator === ',' ? '.' : ',';
  if (separator === (sample.header.decimalMark ?? '.')) return separator;
  // Dollars and pounds are not written with three decimals after a comma.
  if (separator === ',' && /[$£]\s?\d/.test(text)) return other;
  // Amounts with three decimals are rare, and among them whole numbers would have three as well.
  const groups =
    separator === ',' || texts.some((cell, at) => !cell.includes('.') && !Number.isNaN(values[at]));
  const [mark, rival] = groups ? ([other, separator] as const) : ([separator, other] as const);
  const amount = withoutUnit(text, survey.units);
  run.warn(
    `${describePlace(survey.placeOf(text))}: ${quote(text)} is ambiguous, and is read as ${readNumber(amount, mark)}. ` +
      `If it is ${readNumber(amount, rival)}, give the column the type "number:${rival}" (--type), or the file its --decimal-mark.`,
  );
  return mark;
}

/** The order of day and month in a column of dates, if it has any use for one. A doubt is an error. */
export function findDateOrder(survey: ColumnSurvey, table: TableConventions): DateOrder | undefined {
  const { dates, sample } = survey;
  if (dates.shown.size > 1)
    throw bothWays(survey, dates, 'orders of day and month. Write its dates in one way');
  if (dates.ambiguous === undefined) return agreedOn([dates]);
  const text = dates.texts[dates.ambiguous];
  const found = sample.header.spelling?.dateOrder ?? agreedOn([dates]) ?? table.dateOrder;
  if (found || isDotted(text)) return found ?? 'day-first';
  throw new StemmaError(
    'BAD_DATA',
    `${quote(text)} is ambiguous: no date shows whether the day or the month is first. ` +
      'Give the column the type "date:day-first" or "date:month-first" (--type), or the file its --date-order.',
    { place: survey.placeOf(text) },
  );
}

function bothWays(survey: ColumnSurvey, { texts, shown }: ColumnReading<string>, what: string): StemmaError {
  const [one, other] = [...shown.values()].map((position) => texts[position]);
  return new StemmaError('BAD_DATA', `With ${quote(one)} and ${quote(other)} the column has both ${what}.`, {
    place: survey.placeOf(other),
  });
}

function warnOfCurrencies({ name, numbers }: ColumnSurvey, run: Run): void {
  const units = new Set(
    numbers.texts.flatMap((text, at) =>
      Number.isNaN(numbers.values[at]) ? [] : (text.match(/[A-Z]{3}|[$€£¥₹₩₽₺₪₫฿%]/) ?? []),
    ),
  );
  if (units.size > 1)
    run.warn(`The column ${quote(name)} mixes ${quoteList([...units])}, and its amounts are not converted.`);
}

/** More endings than this are parts of codes or addresses. */
const MOST_UNITS = 4;

/** Amounts in several units are not read as numbers, and as words they lose their order. */
export function warnOfMixedUnits(survey: ColumnSurvey, run: Run): void {
  const { name, counts, unitsFound } = survey;
  if (unitsFound.length < 2 || unitsFound.length > MOST_UNITS || counts.size <= FEW_VALUES) return;
  // Times such as 10am and 3pm look the same.
  if (isMostly(survey, survey.dates)) return;
  run.warn(
    `The column ${quote(name)} mixes ${quoteList(unitsFound.map(([unit]) => unit))}, so it is not read as numbers. ` +
      'If it holds amounts, convert them to one unit.',
  );
}
