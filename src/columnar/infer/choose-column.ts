import type { Run } from '../../compute/run.js';
import { wrongOption } from '../../core/components/validation.js';
import { suggest } from '../../core/suggest.js';
import type { Task } from '../../core/tasks.js';
import { quote, quoteList } from '../../errors/stemma-error.js';
import { DAY_MILLISECONDS } from '../../formats/spelling/dates.js';
import type { DecimalMark } from '../../formats/spelling/numbers.js';
import { CATEGORY_MARKERS, cellItems, NUMBER_MARKERS } from '../cells.js';
import { dateReader, instantOfSerial, SERIAL_NAMES } from '../date-pattern.js';
import { CategoryFieldProcessor } from '../fields/category-field.js';
import { DateFieldProcessor, type DatePart } from '../fields/date-field.js';
import type { FieldProcessor } from '../fields/field-processor.js';
import { NumberFieldProcessor, NumberListFieldProcessor } from '../fields/number-field.js';
import { COLUMN_TYPES, type ColumnType, separatorOf, type Verdict } from './column-type.js';
import { findDateOrder, findDecimalMark, type TableConventions } from './conventions.js';
import { type ColumnSurvey, countedText } from './survey.js';

/** Reads a type that the user gave a column, such as `category` or `date:dd/MM/yyyy`. */
export function readType(column: string, given: string): Verdict {
  const [, name, detail] = /^([^:]*)(?::(.+))?$/s.exec(String(given)) ?? [];
  const type = COLUMN_TYPES.find((known) => known === (name === 'identifier' ? 'ignore' : name));
  const path = `types.${column}`;
  if (!type)
    throw wrongOption(path, `${quote(given)} is not a type. ${suggest(String(given), COLUMN_TYPES)}`);
  const fits =
    type === 'number' ? detail === '.' || detail === ',' : ['date', 'tags', 'vector'].includes(type);
  if (detail === undefined || fits) return { type, detail, reason: 'as given' };
  throw wrongOption(
    path,
    `${quote(given)} is not a type. Details go like "number:,", "date:day-first", "date:dd/MM/yyyy" or "tags:|".`,
  );
}

/** What the learner wants of features. */
export interface Needs {
  /** Whether it weighs features linearly, so that the twelfth month is not twelve times the first. */
  readonly needsScaling: boolean;
  readonly acceptsMissing: boolean;
  readonly tasks?: readonly Task[];
}

/** Whether the learner flags what is unlike its training data. */
export function isDetector({ tasks }: Needs): boolean {
  return tasks?.length === 1 && tasks[0] === 'anomaly';
}

/** How one column is read. */
export interface ColumnChoice {
  readonly survey: ColumnSurvey;
  readonly type: ColumnType;
  /** What the user should know of the choice. */
  readonly remarks: readonly string[];
  /** The texts that stand for a missing value, in lower case. */
  readonly markers: readonly string[];
  /** Absent for an ignored column, and for text, whose pipeline is the planner's choice. */
  readonly processorFor?: (needs: Needs) => FieldProcessor;
}

/** The decimal mark that was given for a column, or else the one that is found. */
export function decimalMarkOf(
  survey: ColumnSurvey,
  given: Verdict | undefined,
  table: TableConventions,
  run: Run,
): DecimalMark | undefined {
  return given?.type === 'number' && given.detail
    ? (given.detail as DecimalMark)
    : findDecimalMark(survey, table, run);
}

/** Works out how to read a column of a known type. */
export function chooseColumn(
  survey: ColumnSurvey,
  verdict: Verdict,
  table: TableConventions,
  run: Run,
): ColumnChoice {
  const { type, reason, detail } = verdict;
  const choice = { survey, type, markers: type === 'text' ? [] : CATEGORY_MARKERS };
  const details =
    type === 'number'
      ? asNumber(survey, decimalMarkOf(survey, verdict, table, run))
      : type === 'date'
        ? asDate(survey, detail, table)
        : type === 'vector'
          ? asVector(survey, detail)
          : type === 'category' || type === 'tags'
            ? asCategory(survey, type === 'tags' ? (detail ?? separatorOf(survey)) : undefined)
            : {};
  return { ...choice, ...details, remarks: [...(reason ? [reason] : []), ...(details.remarks ?? [])] };
}

type Details = Partial<Pick<ColumnChoice, 'remarks' | 'markers' | 'processorFor'>>;

function asNumber(survey: ColumnSurvey, decimalMark: DecimalMark | undefined): Details {
  const hasGaps = survey.numbers.rows < survey.size;
  const isPercent = survey.numbers.texts.some((text) => text.endsWith('%'));
  const { units } = survey;
  return {
    remarks: [
      ...(units ? [`in ${units[0]}`] : []),
      ...(decimalMark === ',' ? ['decimal comma'] : []),
      ...(isPercent ? ['1% is 0.01'] : []),
    ],
    markers: NUMBER_MARKERS,
    processorFor: ({ acceptsMissing }) =>
      new NumberFieldProcessor({ decimalMark, units, flagMissing: hasGaps && !acceptsMissing }),
  };
}

function asDate(survey: ColumnSurvey, detail: string | undefined, table: TableConventions): Details {
  const isOrder = detail === 'day-first' || detail === 'month-first';
  const serial = SERIAL_NAMES.find((name) => name === detail);
  const pattern = isOrder || serial ? undefined : detail;
  const order = isOrder ? detail : detail ? undefined : findDateOrder(survey, table);
  // A bad pattern is refused here, under the name by which it was given.
  dateReader({ pattern }, `types.${survey.name}`);
  const all = serial
    ? survey.numbers.values.map((value) => instantOfSerial(value, serial))
    : survey.dates.values;
  const instants = all.filter((instant) => !Number.isNaN(instant));
  const hasTimes = /[Hh]/.test(pattern ?? '') || instants.some((instant) => instant % DAY_MILLISECONDS !== 0);
  const hasDays = instants.length === 0 || instants.some((instant) => Math.abs(instant) >= DAY_MILLISECONDS);
  return {
    remarks: [
      ...(order ? [order] : []),
      ...(serial ? [`${serial} serial numbers`] : []),
      ...(hasDays ? [] : ['time of day']),
    ],
    markers: NUMBER_MARKERS,
    processorFor: (needs) => {
      const { needsScaling } = needs;
      const calendar: DatePart[] = needsScaling ? ['month', 'weekday'] : ['month', 'day', 'weekday'];
      const hour: DatePart[] = hasTimes ? ['hour'] : [];
      // To a detector that saw the date itself, every row from after its training would be strange.
      const parts: DatePart[] =
        isDetector(needs) && hasDays ? ['weekday', ...hour] : ['time', ...(hasDays ? calendar : []), ...hour];
      return new DateFieldProcessor({ parts, oneHot: needsScaling, pattern, order, serial });
    },
  };
}

function asVector({ cells }: ColumnSurvey, separator: string | undefined): Details {
  const first = cells.find((cell) => countedText(cell) !== '');
  const length = cellItems(first, separator ?? /[,;\s]+/).length || undefined;
  return { markers: [], processorFor: () => new NumberListFieldProcessor({ length, separator }) };
}

function asCategory(survey: ColumnSurvey, separator: string | undefined): Details {
  const texts = survey.texts();
  const spellings = new Map<string, string[]>();
  for (const text of texts)
    spellings.set(text.toLowerCase(), [...(spellings.get(text.toLowerCase()) ?? []), text]);
  const alike = [...spellings.values()].filter((group) => group.length > 1);
  // Case tells short codes apart, as M and m. Between words it is a slip of typing.
  const ignoreCase = alike.every(([text]) => text.length > 2 || /^(no|ok)$/i.test(text));
  // Among other codes of two capitals, NA is Namibia or North America.
  const isCode =
    survey.counts.has('NA') && texts.length > 1 && texts.every((text) => /^[A-Z]{2,4}$/.test(text));
  const missing = isCode ? CATEGORY_MARKERS.filter((marker) => marker !== 'na') : undefined;
  const codes = texts.every((text) => /^\d+(\.0+)?$/.test(text)) || undefined;
  return {
    remarks: [
      ...(ignoreCase && alike.length > 0 ? [`${quoteList(alike[0])} are one value`] : []),
      ...(isCode ? ['"NA" is a value'] : []),
    ],
    markers: missing ?? CATEGORY_MARKERS,
    processorFor: () => new CategoryFieldProcessor({ ignoreCase, separator, codes, missing }),
  };
}

/** The number of sampled rows in which a column is missing. */
export function missingRows({ survey, markers }: ColumnChoice): number {
  return survey.size - survey.rowsWith(survey.texts(markers));
}
