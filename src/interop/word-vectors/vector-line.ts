import { quote, StemmaError } from '../../errors/stemma-error.js';
import { DECIMAL, POWERS_OF_TEN } from '../../math/decimal.js';

const EXACT_DIGITS = 15;

const [TAB, SPACE, MINUS, POINT, ZERO] = [0x09, 0x20, 0x2d, 0x2e, 0x30];

/** Only these part fields. A no-break space is part of a word, and in fastText's files even a word itself. */
function isBlank(code: number): boolean {
  return code === SPACE || code === TAB;
}

/** The fields of a line. */
export function fieldsOf(line: string): string[] {
  return line.split(/[ \t]+/).filter(Boolean);
}

/**
 * Fills `vector` from a line of a word and its numbers, and returns the word. It reads from the right,
 * because some of GloVe's words hold spaces.
 */
export function readVectorLine(line: string, vector: Float32Array): string {
  let end = line.length;
  for (let axis = vector.length - 1; axis >= 0; axis--) {
    while (end > 0 && isBlank(line.charCodeAt(end - 1))) end--;
    let start = end;
    while (start > 0 && !isBlank(line.charCodeAt(start - 1))) start--;
    vector[axis] = numberAt(line, start, end);
    if (start === 0 || !Number.isFinite(vector[axis])) throw badLine(line, vector.length);
    end = start;
  }
  const parts = fieldsOf(line.slice(0, end));
  if (parts.length > 1 && DECIMAL.test(parts[parts.length - 1])) throw badLine(line, vector.length);
  return parts.join(' ');
}

/** The number that a stretch of a line spells, or NaN. Plain decimals are read without making a string. */
function numberAt(line: string, start: number, end: number): number {
  const negative = line.charCodeAt(start) === MINUS;
  let whole = 0;
  let digits = 0;
  let point = -1;
  let position = negative ? start + 1 : start;
  for (; position < end; position++) {
    const code = line.charCodeAt(position);
    if (code >= ZERO && code <= ZERO + 9) {
      whole = 10 * whole + (code - ZERO);
      digits++;
    } else if (code === POINT && point < 0) point = digits;
    else break;
  }
  if (position < end || digits === 0 || digits > EXACT_DIGITS) {
    const field = line.slice(start, end);
    return DECIMAL.test(field) ? Number(field) : Number.NaN;
  }
  return (negative ? -whole : whole) / POWERS_OF_TEN[point < 0 ? 0 : digits - point];
}

function badLine(line: string, dimension: number): StemmaError {
  const [word, ...numbers] = fieldsOf(line);
  const wrong = numbers.findLast((field) => !DECIMAL.test(field) || !Number.isFinite(Math.fround(+field)));
  const problem =
    wrong === undefined
      ? `${quote(word)} has ${numbers.length} ${numbers.length === 1 ? 'number' : 'numbers'}, and the file's vectors have ${dimension}`
      : `${quote(wrong)} in the vector of ${quote(word)} is not a finite number such as -0.25`;
  return new StemmaError('BAD_DATA', `${problem}. Fix the line, or download the file again.`);
}
