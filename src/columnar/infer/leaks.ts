import { scramble } from '../../math/random.js';
import type { ColumnType } from './column-type.js';
import { type ColumnSurvey, countedText } from './survey.js';

/** With fewer rows, or fewer that differ from the commonest label, a perfect column can be chance. */
const [FEWEST_ROWS, FEWEST_SURPRISES] = [20, 8];

/** A column gives the target away if guessing from it leaves at most this share of the error of guessing blindly. */
const MOST_ERROR_LEFT = 0.02;

/**
 * Returns a test of whether one column alone all but decides the target. Each row is guessed from the row before
 * it in the column's order, so a column cannot succeed merely by being different in every row.
 */
export function leakTest(
  target: ColumnSurvey,
  regress: boolean,
): (survey: ColumnSurvey, type: ColumnType) => boolean {
  const answers = regress ? target.valuesOf(target.numbers) : codesOf(target, Number.NaN);
  const rows = [...answers.keys()].filter((row) => !Number.isNaN(answers[row]));
  const loss = (one: number, other: number): number =>
    regress ? Math.abs(answers[one] - answers[other]) : Number(answers[one] !== answers[other]);
  const blind = blindLoss(
    rows.map((row) => answers[row]),
    regress,
  );
  if (rows.length < FEWEST_ROWS || blind <= 0 || (!regress && blind < FEWEST_SURPRISES)) return () => false;
  // Going through the values in order crosses from each label to the next once, however good the column is.
  const range = rows.reduce((most, row) => Math.max(most, loss(row, rows[0])), 0);
  const crossings = Math.min(regress ? 2 * range : target.counts.size - 1, blind / 4);

  return (survey, type) => {
    const ordered = type === 'number' || type === 'date';
    if (!ordered && type !== 'category') return false;
    const keys = ordered
      ? survey.valuesOf(type === 'date' && survey.dates.readable > 0 ? survey.dates : survey.numbers)
      : codesOf(survey, -1);
    for (const row of rows) if (Number.isNaN(keys[row])) keys[row] = Number.MAX_VALUE;
    // Ties are scattered, as a file that is sorted by its target would otherwise agree with itself.
    const sorted = rows.toSorted((a, b) => keys[a] - keys[b] || scramble(a) - scramble(b));
    let [guessed, total] = [0, 0];
    for (let next = 1; next < sorted.length; next++) {
      if (!ordered && keys[sorted[next]] !== keys[sorted[next - 1]]) continue;
      guessed++;
      total += loss(sorted[next], sorted[next - 1]);
    }
    return guessed >= 0.7 * rows.length && total <= MOST_ERROR_LEFT * blind + (ordered ? crossings : 0);
  };
}

/** A number for each different text. */
function codesOf(survey: ColumnSurvey, blank: number): Float64Array {
  const codes = new Map(Array.from(survey.counts.keys(), (text, code) => [text, code]));
  return Float64Array.from(
    survey.sample.places,
    (_, row) => codes.get(countedText(survey.cells[row])) ?? blank,
  );
}

/** The total loss of always guessing the median, or the commonest label. */
function blindLoss(answers: readonly number[], regress: boolean): number {
  if (regress) {
    const median = Float64Array.from(answers).sort()[answers.length >> 1];
    return answers.reduce((total, answer) => total + Math.abs(answer - median), 0);
  }
  const counts = new Int32Array(answers.length);
  for (const answer of answers) counts[answer]++;
  return answers.length - counts.reduce((most, count) => Math.max(most, count), 0);
}
