/**
 * Why something failed. Codes are stable; messages may improve.
 *
 * - `BAD_DATA`: an input file, row or value cannot be used.
 * - `BAD_OPTION`: an option, flag or recipe is wrong.
 * - `BAD_ARGUMENT`: a function was called with a value that it does not take.
 * - `BAD_MODEL`: a model file is damaged, too new, or needs a component that was not given.
 * - `LIMIT`: a stated limit on size or nesting was passed.
 * - `IO`: a file, database or server could not be reached, read or written.
 * - `MISSING_DEPENDENCY`: an optional package is not installed.
 * - `TRAINING_FAILED`: the learner could not produce a usable model.
 * - `UNSUPPORTED`: the operation does not apply to this model or data.
 * - `UNTRUSTED`: attestation or authentication failed.
 */
export type ErrorCode =
  | 'BAD_DATA'
  | 'BAD_OPTION'
  | 'BAD_ARGUMENT'
  | 'BAD_MODEL'
  | 'LIMIT'
  | 'IO'
  | 'MISSING_DEPENDENCY'
  | 'TRAINING_FAILED'
  | 'UNSUPPORTED'
  | 'UNTRUSTED';

/** Where in the input something is. Lines and rows count from 1. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
  /** The record's number, for inputs that have no lines. */
  readonly row?: number;
  readonly column?: string | number;
}

/** The error that Stemma throws. Its message says where, what was found, and what to do. */
export class StemmaError extends Error {
  override readonly name = 'StemmaError';
  readonly code: ErrorCode;
  /** The message without its place. */
  readonly detail: string;
  readonly place: Place | undefined;

  constructor(code: ErrorCode, detail: string, options: { place?: Place; cause?: unknown } = {}) {
    const where = options.place ? describePlace(options.place) : '';
    const brief = abridged(detail);
    super(where ? `${where}: ${brief}` : brief, 'cause' in options ? { cause: options.cause } : undefined);
    this.code = code;
    this.detail = brief;
    this.place = options.place;
  }
}

const LONGEST_DETAIL = 4000;

/** Paths of options and other libraries' messages can hold any amount of input. The remedy is at the end. */
function abridged(detail: string): string {
  const half = LONGEST_DETAIL / 2;
  return detail.length > LONGEST_DETAIL ? `${detail.slice(0, half - 1)}…${detail.slice(-half)}` : detail;
}

/** Spells a place as `sales.csv line 41, column "price"`. */
export function describePlace({ file, line, row, column }: Place): string {
  const record = line !== undefined ? `line ${line}` : row !== undefined ? `row ${row}` : undefined;
  const start = [file, record].filter(Boolean).join(' ');
  return [start, column === undefined ? undefined : `column ${quote(column)}`].filter(Boolean).join(', ');
}

/** Adds what the caller knows of the place to an error from code that knew only part of it. */
export function locate(error: unknown, place: Place | undefined): unknown {
  if (!(error instanceof StemmaError) || !place) return error;
  return new StemmaError(error.code, error.detail, {
    place: { ...place, ...error.place },
    cause: error.cause,
  });
}

const LONGEST_QUOTE = 80;

/** Shows any value in a message: strings in quotes, control characters escaped, long values cut. */
export function quote(value: unknown): string {
  if (typeof value === 'function') return 'a function';
  if (value instanceof Promise) return 'a promise, which needs "await"';
  if (typeof value !== 'string' && typeof value !== 'object') return String(value);
  let text: string;
  try {
    text = JSON.stringify(typeof value === 'string' ? value.slice(0, LONGEST_QUOTE + 1) : value);
  } catch {
    return 'an object';
  }
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

/** Lists values in a message, naming the first few. */
export function quoteList(values: readonly unknown[], most = 12): string {
  const shown = values.slice(0, most).map(quote).join(', ');
  return values.length > most ? `${shown} and ${values.length - most} more` : shown;
}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
