import { Finder, LineCursor } from '../line-cursor.js';

/**
 * What a double quote at the start of a cell means.
 *
 * - `standard`: it opens a quoted cell, as in RFC 4180.
 * - `lenient`: the same, unless that fails or would swallow a row. Then it is text.
 * - `none`: it is text.
 */
export const QUOTINGS = ['standard', 'lenient', 'none'] as const;

/** How cells are told apart. */
export interface Dialect {
  readonly delimiter: string;
  readonly quoting: (typeof QUOTINGS)[number];
}

const [LINE_FEED, CARRIAGE_RETURN, SPACE, QUOTE] = [10, 13, 32, 34];

/** What a quote turns out to be, when it is not the start of a quoted cell. */
const [TEXT, BROKEN, UNFINISHED] = [-1, -2, -3];

/**
 * Reads the records of delimited text. The CSV libraries cannot stand in for it: none finds the ends of
 * records without building their cells, which is what lets worker threads share a file, and none tells a
 * stray quote from one that opens a cell.
 */
export class RecordCursor extends LineCursor {
  /** How many quoted cells have been read. */
  quotedCells = 0;
  readonly #dialect: Dialect;
  readonly #last: boolean;
  readonly #delimiters: Finder;
  readonly #quotes: Finder;
  readonly #lookahead = new LineCursor(this.text);
  /** The delimiter if it is one character, or else -1. */
  readonly #delimiterCode: number;
  /** Whether the cell that `#closingQuote` last looked at has a doubled quote. */
  #doubled = false;
  /** The last answer of `#nextLineIsRow`, which every quote on a line may ask for. */
  #judged = { lineEnd: -1, isRow: false };

  /** @param last Whether the text ends where the file does. Otherwise it must end with a line break. */
  constructor(text: string, line: number, dialect: Dialect, last = true) {
    super(text, line);
    this.#dialect = dialect;
    this.#last = last;
    this.#delimiters = new Finder(text, dialect.delimiter);
    this.#delimiterCode = dialect.delimiter.length === 1 ? dialect.delimiter.charCodeAt(0) : -1;
    this.#quotes = new Finder(text, '"');
  }

  /**
   * Adds the cells of the next record to `cells`, without the spaces around them. At a quote that is not
   * properly closed it returns false, and moves to the line after that quote, or to the end of the text if
   * the quote may close beyond that.
   */
  readRecord(cells: string[]): boolean {
    const { text } = this;
    const { delimiter, quoting } = this.#dialect;
    let lineEnd = this.lineEnd();
    for (let start = this.position; ; ) {
      let first = start < lineEnd ? text.charCodeAt(start) : LINE_FEED;
      while (first === SPACE) first = ++start < lineEnd ? text.charCodeAt(start) : LINE_FEED;
      const quoted = first === QUOTE && quoting !== 'none';
      const close = quoted ? this.#closingQuote(start, lineEnd) : TEXT;
      let end: number;
      if (close === TEXT) {
        end = Math.min(this.#delimiters.from(start), lineEnd);
        let trimmed = end;
        while (trimmed > start && text.charCodeAt(trimmed - 1) === SPACE) trimmed--;
        cells.push(text.slice(start, trimmed));
      } else if (close >= 0) {
        const content = text.slice(start + 1, close);
        cells.push(this.#doubled ? content.replaceAll('""', '"') : content);
        this.quotedCells++;
        lineEnd = this.#passLines(lineEnd, close);
        end = this.#cellEnd(close);
      } else {
        this.endLine(close === UNFINISHED ? text.length : lineEnd);
        return false;
      }
      if (end >= lineEnd) break;
      start = end + delimiter.length;
    }
    this.endLine(lineEnd);
    return true;
  }

  /** Moves as {@link readRecord} does, but looks only at the cells that hold a quote. */
  override skipRecord(): boolean {
    let lineEnd = this.lineEnd();
    let start = this.position;
    while (this.#dialect.quoting !== 'none' && this.#quotes.from(start) < lineEnd) {
      start = this.#skipSpaces(this.#cellStart(start, this.#quotes.from(start)), lineEnd);
      const close = this.text.charCodeAt(start) === QUOTE ? this.#closingQuote(start, lineEnd) : TEXT;
      if (close === UNFINISHED) return false;
      if (close === BROKEN) break;
      lineEnd = this.#passLines(lineEnd, close);
      const end = close === TEXT ? this.#delimiters.from(start) : this.#cellEnd(close);
      if (end >= lineEnd) break;
      start = end + this.#dialect.delimiter.length;
    }
    this.endLine(lineEnd);
    return true;
  }

  /** Where the cell that holds a quote starts, looking back no further than `start`, where another does. */
  #cellStart(start: number, quote: number): number {
    // A longer delimiter can overlap itself, so it is found only from the left.
    if (this.#delimiterCode < 0) return start;
    let at = quote;
    while (at > start && this.text.charCodeAt(at - 1) !== this.#delimiterCode) at--;
    return at;
  }

  #skipSpaces(position: number, end: number): number {
    while (position < end && this.text.charCodeAt(position) === SPACE) position++;
    return position;
  }

  /** Counts the lines that a quoted cell runs over, and returns the end of the one on which it closes. */
  #passLines(lineEnd: number, close: number): number {
    for (; lineEnd < close; this.line++) lineEnd = this.lineEnd(this.lineAfter(lineEnd));
    return lineEnd;
  }

  /** Where the delimiter or line break after a closing quote must be. */
  #cellEnd(close: number): number {
    const next = close + 1;
    return this.#dialect.delimiter.charCodeAt(0) === SPACE ? next : this.#skipSpaces(next, this.text.length);
  }

  /** The position of the quote that closes the cell opened at `open`, or the reason why there is none. */
  #closingQuote(open: number, lineEnd: number): number {
    const { text } = this;
    const { delimiter, quoting } = this.#dialect;
    let close = this.#quotes.from(open + 1);
    const firstQuote = close;
    while (close + 1 < text.length && text.charCodeAt(close + 1) === QUOTE)
      close = this.#quotes.from(close + 2);
    this.#doubled = close !== firstQuote;
    const lenient = quoting === 'lenient';
    if (lenient && close > lineEnd && this.#nextLineIsRow(lineEnd)) return TEXT;
    if (close === text.length) return !this.#last ? UNFINISHED : lenient ? TEXT : BROKEN;
    const end = this.#cellEnd(close);
    const next = end < text.length ? text.charCodeAt(end) : LINE_FEED;
    if (next === this.#delimiterCode || next === LINE_FEED || next === CARRIAGE_RETURN) return close;
    if (text.startsWith(delimiter, end)) return close;
    // In `"Weird Al" Yankovic` the quotes are text. Around a delimiter or line break they leave a doubt.
    return lenient || (close < lineEnd && this.#delimiters.from(open) > close) ? TEXT : BROKEN;
  }

  /** Whether the line after this one has as many delimiters, so that it is a row and not the rest of a cell. */
  #nextLineIsRow(lineEnd: number): boolean {
    if (this.#judged.lineEnd === lineEnd) return this.#judged.isRow;
    const count = (start: number, end: number): number =>
      this.text.slice(start, end).split(this.#dialect.delimiter).length;
    const next = this.lineAfter(lineEnd);
    const here = count(this.position, lineEnd);
    const isRow = here > 1 && here === count(next, this.#lookahead.lineEnd(next));
    this.#judged = { lineEnd, isRow };
    return isRow;
  }
}
