import { countOf } from '../../core/text-table.js';
import { quote } from '../../errors/stemma-error.js';
import { cellItems, NUMBER_MARKERS } from '../cells.js';
import { instantOfSerial, type Serial } from '../date-pattern.js';
import { type ColumnReading, type ColumnSurvey, countedText } from './survey.js';

/** What a column can be taken for. `tags` is a list of categories, and `vector` a list of numbers. */
export const COLUMN_TYPES = ['number', 'category', 'text', 'date', 'tags', 'vector', 'ignore'] as const;

/** One of {@link COLUMN_TYPES}. */
export type ColumnType = (typeof COLUMN_TYPES)[number];

/** A column's type, with the reason where that is not plain to see. */
export interface Verdict {
  readonly type: ColumnType;
  readonly reason?: string;
  /** What follows a colon in a given type: a decimal mark, how dates are written, or the separator of a list. */
  readonly detail?: string;
}

/** A column with no more different values than this does well as categories. */
export const FEW_VALUES = 12;

const ID_NAME =
  /(^|[^a-z])(id|uuid|guid|phone|index|idx|key|rowid|row( ?(number|no))?|unnamed: \d+)$|^(#|no\.?|nr\.?)$/i;
const CODE_NAME = /(^|[^a-z])(id|zip|zipcode|postcode|code|sku|phone)$/i;
const DATE_NAME = /(^|[^a-z])(?<!per[^a-z])(date|day|datum|dob|dt)($|[^a-z])/i;
const TIME_NAME = /(^|[^a-z])(time|timestamp|datetime|ts|epoch|created|updated|at)($|[^a-z])/i;
const TEXT_NAME =
  /text|subject|title|description|comment|message|review|body|summary|note|content|sentence|question/i;

/** Tells a column's type from its cells and, where they leave a doubt, its name. */
export function inferType(survey: ColumnSurvey): Verdict {
  if (survey.holdsObjects) return { type: 'ignore', reason: 'it holds lists of objects' };
  if (survey.texts().length === 0) return { type: 'ignore', reason: 'it is empty' };
  const list = asList(survey);
  if (list) return list;
  const { numbers } = survey;
  if (isMostly(survey, numbers) && !areSizes(survey)) return asNumbers(survey);
  if (isMostly(survey, survey.dates) && !areVersions(survey)) return { type: 'date' };
  if (isConstant(survey)) return { type: 'ignore', reason: 'the same in every row' };
  const verdict = asWords(survey);
  if (numbers.unreadableRows >= numbers.rows / 2 || areSizes(survey)) return verdict;
  // Fractions that hardly recur are measurements. As categories they would teach nothing.
  if (numbers.texts.length > FEW_VALUES && numbers.values.some((value) => Math.abs(value % 1) > 0))
    return { type: 'number' };
  const odd = numbers.texts.find((_, position) => Number.isNaN(numbers.values[position]));
  const doubt = `mostly numbers, but with cells like ${quote(odd)}`;
  return { ...verdict, reason: verdict.reason ? `${verdict.reason}; ${doubt}` : doubt };
}

/**
 * Whether a column is one of numbers, or dates, with at most a few bad cells, which will then be refused
 * rather than turn the whole column into categories. Among a few values that recur, "5+" is no mistake.
 */
export function isMostly(
  survey: ColumnSurvey,
  { rows, unreadableRows, texts, readable }: ColumnReading<string>,
): boolean {
  if (unreadableRows === 0) return rows > 0;
  const recurs =
    texts.length <= FEW_VALUES &&
    unreadableRows >= 3 * (texts.length - readable) &&
    survey.size >= 3 * texts.length;
  return !recurs && unreadableRows < rows / 2 && unreadableRows <= Math.max(1, rows / 10);
}

/** A few amounts that recur, such as 4G and 5G, are names, and a later row may well have one that is no number. */
function areSizes({ units, numbers: { texts, rows } }: ColumnSurvey): boolean {
  return units !== undefined && texts.length <= FEW_VALUES && rows >= 2 * texts.length;
}

/** Only the whole of a table can show this. A handful of rows is more likely the start of one. */
function isConstant(survey: ColumnSurvey): boolean {
  const [rows] = survey.counts.values();
  return survey.sample.whole && survey.size >= 10 && rows === survey.size;
}

/** 1.2.10 can be a date, but not beside 1.0.3 or under such a name. */
function areVersions(survey: ColumnSurvey): boolean {
  const { texts } = survey.dates;
  if (!texts.every((text) => /^\d\d?\.\d\d?\.\d\d?$/.test(text))) return false;
  return /version/i.test(survey.name) || texts.some((text) => /(^|\.)0\.|\.\d$/.test(text));
}

function asList(survey: ColumnSurvey): Verdict | undefined {
  const texts = survey.texts();
  const typed = survey.cells.some((cell) => Array.isArray(cell) || ArrayBuffer.isView(cell));
  if (!typed && !texts.every((text) => text.startsWith('[') && text.endsWith(']'))) return undefined;
  const lists = survey.cells
    .filter((cell) => countedText(cell) !== '')
    .map((cell) => cellItems(cell, /[,\s]+/));
  const isNumber = (item: unknown): boolean =>
    item === null || !Number.isNaN(Number(item)) || Number.isNaN(item);
  const even = lists.every(
    (items) => items.length === lists[0].length && items.length > 0 && items.every(isNumber),
  );
  if (even) return { type: 'vector', reason: `${lists[0].length} numbers each` };
  return typed || texts.every((text) => /^\[(["'].*["'])?\]$/s.test(text)) ? { type: 'tags' } : undefined;
}

function asNumbers(survey: ColumnSurvey): Verdict {
  const { texts, values, rows } = survey.numbers;
  const serial = serialOf(survey);
  if (serial) return { type: 'date', detail: serial };
  if (values.some((value) => !Number.isInteger(value) && !Number.isNaN(value))) return { type: 'number' };
  const name = spacedName(survey.name);
  if (
    DATE_NAME.test(name) &&
    texts.every((text) => /^(19|20)\d{6}$/.test(text)) &&
    survey.dates.unreadableRows === 0
  ) {
    return { type: 'date' };
  }
  const isPadded = texts.some((text) => /^0\d{3,}$/.test(text));
  const isLong = texts.some((text) => /^\d{16,}$/.test(text));
  const isDistinct = texts.length >= 0.95 * rows && rows > 1;
  const countsUp = values.every((value, row) => value === values[0] + row) && values[0] <= 1;
  // A column that had no name in the header is called by its position, as the index that pandas writes is.
  if (isDistinct && (ID_NAME.test(name) || isPadded || isLong || (name === '1' && countsUp && rows >= 10))) {
    return { type: 'ignore', reason: 'an identifier' };
  }
  if (isPadded || isLong || CODE_NAME.test(name))
    return { type: 'category', reason: 'its numbers are codes' };
  return { type: 'number' };
}

/** Numbers are serial dates if the column's name says so and all of them fall in these years. */
const [EARLIEST_SERIAL, EARLIEST_UNIX, LATEST] = [Date.UTC(1950, 0), Date.UTC(1995, 0), Date.UTC(2070, 0)];

function serialOf({ name, units, numbers }: ColumnSurvey): Serial | undefined {
  const [isDate, isTime] = [DATE_NAME, TIME_NAME].map((pattern) => pattern.test(spacedName(name)));
  if (units || !(isDate || isTime) || numbers.texts.some((text) => !/^\d+([.,]\d+)?$/.test(text)))
    return undefined;
  const fits = (serial: Serial, earliest: number): boolean =>
    numbers.values.every(
      (value) => instantOfSerial(value, serial) >= earliest && instantOfSerial(value, serial) < LATEST,
    );
  if (isDate && fits('spreadsheet', EARLIEST_SERIAL)) return 'spreadsheet';
  return (['unix', 'unix-ms'] as const).find((serial) => fits(serial, EARLIEST_UNIX));
}

function asWords(survey: ColumnSurvey): Verdict {
  const texts = survey.texts();
  const rows = survey.rowsWith(texts);
  const words = meanWords(survey);
  const varied = texts.length > rows / 2 && rows >= 10;
  if (words >= 4 || (words >= 1.5 && (varied || TEXT_NAME.test(survey.name)))) return { type: 'text' };
  const separator = separatorOf(survey);
  if (areCombinations(texts, separator)) return { type: 'tags', reason: `parted by ${quote(separator)}` };
  const isDistinct =
    texts.length >= 0.95 * rows && (rows >= 20 || (rows > 1 && ID_NAME.test(spacedName(survey.name))));
  if (isDistinct) return { type: 'ignore', reason: 'an identifier' };
  return {
    type: 'category',
    reason: countOf(texts.length, 'value'),
  };
}

/** The separator that most of a column's lists use. */
export function separatorOf({ counts }: ColumnSurvey): string {
  const uses = (separator: string): number =>
    [...counts.keys()].filter((text) => text.includes(separator)).length;
  return [',', ';', '|'].reduce((best, separator) => (uses(separator) > uses(best) ? separator : best));
}

/** Whether many different cells are made of a few words, as `Action|Comedy` is. */
function areCombinations(texts: readonly string[], separator: string): boolean {
  const items = new Set(texts.flatMap((text) => text.split(separator).map((item) => item.trim())));
  return (
    texts.length > FEW_VALUES &&
    items.size <= texts.length / 2 &&
    [...items].some((item) => /\p{L}/u.test(item))
  );
}

/** Whether so many rows have so many different values that a new row will seldom repeat one. */
export function hardlyRecur(different: number, rows: number): boolean {
  return rows >= 20 && different > rows / 2;
}

/** The words at the start of a text. In scripts without spaces, two characters count as one. */
export function countWords(text: string): number {
  const word =
    /[\u0e00-\u0eff\u3040-\u30ff\u3400-\u9fff]{1,2}|[^\s\u0e00-\u0eff\u3040-\u30ff\u3400-\u9fff]+/g;
  return text.slice(0, 2000).match(word)?.length ?? 0;
}

/** The mean number of words in a cell that is not missing. */
export function meanWords(survey: ColumnSurvey): number {
  const texts = survey.texts(NUMBER_MARKERS).slice(0, 500);
  const words = texts.reduce((sum, text) => sum + countWords(text) * survey.rowsWith([text]), 0);
  return words / Math.max(survey.rowsWith(texts), 1);
}

/** `PassengerId` as `Passenger Id`, so that its last word can be told. */
export function spacedName(name: string): string {
  return name.replace(/([a-z])([A-Z])/g, '$1 $2');
}
