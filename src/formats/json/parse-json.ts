import { messageOf, quote, StemmaError } from '../../errors/stemma-error.js';
import { closingQuote } from './json-scanner.js';

/** An integer with more digits than a number is sure to hold. It may also lie inside a string. */
const MAY_HAVE_LONG_INTEGER = /[:,[]\s*-?\d{16}/;

/** Parses JSON. Long integers become strings of their digits, and Python's `NaN` and `Infinity` are accepted. */
export function parseJson(text: string): unknown {
  const value = MAY_HAVE_LONG_INTEGER.test(text) ? undefined : tryParsing(text);
  if (value !== undefined) return value;
  const plain = withPlainNumbers(text);
  try {
    return JSON.parse(plain);
  } catch (cause) {
    const detail = `${quote(text)} is not valid JSON: ${faultIn(plain, cause).problem}. Fix the record.`;
    throw new StemmaError('BAD_DATA', detail, { cause });
  }
}

/** What `JSON.parse` found wrong with some text, in one line, and where if its error shows that. */
export function faultIn(text: string, error: unknown): { problem: string; position: number | undefined } {
  const message = messageOf(error);
  const problem = quote(message.replace(/, .* is not valid JSON$|( in JSON)? at position \d.*/s, ''));
  const position = positionOf(message, text);
  if (!position) return { problem, position };
  return { problem: `${problem} after ${quote(text.slice(Math.max(position - 30, 0), position))}`, position };
}

/** V8 gives either a position, or the token with up to ten characters on each side. */
function positionOf(message: string, text: string): number | undefined {
  const [, token, cut, around] =
    /^Unexpected token '(.)', (\.{3})?"(.*)"(?:\.{3})? is not valid JSON$/s.exec(message) ?? [];
  if (token) return cut ? text.indexOf(around) + 10 : text.indexOf(token);
  const digits = / at position (\d+)/.exec(message)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** The value of some strict JSON, or nothing if it is not that. */
export function tryParsing(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Respells the numbers that `JSON.parse` would round or refuse. */
function withPlainNumbers(text: string): string {
  // Strings are skipped by hand, since one with millions of escapes overflows the stack of a pattern.
  const tokens = /"|Infinity|NaN|-?\d[\d.eE+-]*/g;
  let [plain, copied] = ['', 0];
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const spelling = respelt(match[0]);
    if (spelling) [plain, copied] = [plain + text.slice(copied, match.index) + spelling, tokens.lastIndex];
    else if (match[0] === '"') tokens.lastIndex = closingQuote(text, match.index) + 1 || text.length;
  }
  return plain + text.slice(copied);
}

function respelt(token: string): string | undefined {
  if (token === 'NaN') return 'null';
  if (token === 'Infinity') return '1e999';
  return /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : undefined;
}
