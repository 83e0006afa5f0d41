import type { Run } from '../../compute/run.js';
import { quote } from '../../errors/stemma-error.js';
import type { ColumnChoice } from './choose-column.js';
import { isNamedAsDate } from './column-type.js';

/** Warns of a column whose inferred type is probably not what its cells mean. */
export function warnOfDoubts(column: ColumnChoice, run: Run): void {
  warnOfUnits(column, run);
  warnOfSerialDates(column, run);
}

/** Amounts such as "12.5 kg" are not read as numbers, and as words they lose their order. */
function warnOfUnits({ survey, type }: ColumnChoice, run: Run): void {
  const texts = type === 'text' || type === 'category' || type === 'ignore' ? survey.texts() : [];
  if (texts.length <= 12) return;
  const unitOf = (text: string): string | undefined =>
    /^-?\d[\d.,]* ?([\p{L}°][\p{L}/²³]{0,5})$/u.exec(text)?.[1];
  const unit = unitOf(texts[0]);
  if (unit === undefined || !texts.every((text) => unitOf(text) === unit)) return;
  run.warn(
    `The column ${quote(survey.name)} holds amounts such as ${quote(texts[0])}, which are not read as numbers. ` +
      `Remove ${quote(unit)} from its cells.`,
  );
}

/** The numbers that spreadsheets give the first days of 1950 and 2070. */
const [FIRST_SERIAL, LAST_SERIAL] = [18_264, 62_094];

/** A date that has lost its format is saved as a count of days. */
function warnOfSerialDates({ survey, type }: ColumnChoice, run: Run): void {
  if (type !== 'number' || !isNamedAsDate(survey)) return;
  const { texts, values } = survey.numbers;
  if (values.some((value) => value < FIRST_SERIAL || value > LAST_SERIAL)) return;
  run.warn(
    `The column ${quote(survey.name)} is read as numbers, but ${quote(texts[0])} may be a spreadsheet's date. ` +
      'If it is, format the column as dates and save it again.',
  );
}
