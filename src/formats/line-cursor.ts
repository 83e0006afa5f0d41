const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;

/** Finds where a string next occurs. Asked for rising positions, it searches each stretch of text once. */
export class Finder {
  #from = 0;
  #found = -1;

  constructor(
    readonly text: string,
    readonly wanted: string,
  ) {}

  /** The first occurrence at or after `position`, or the length of the text. */
  from(position: number): number {
    if (position > this.#found || position < this.#from) {
      const found = this.text.indexOf(this.wanted, position);
      this.#from = position;
      this.#found = found < 0 ? this.text.length : found;
    }
    return this.#found;
  }
}

/** Walks through lines that end in any mixture of LF, CRLF and CR. */
export class LineCursor {
  position = 0;
  readonly #lineFeeds: Finder;
  readonly #returns: Finder;

  constructor(
    readonly text: string,
    /** The number of the line at `position`. */
    public line = 1,
  ) {
    this.#lineFeeds = new Finder(text, '\n');
    this.#returns = new Finder(text, '\r');
  }

  get done(): boolean {
    return this.position >= this.text.length;
  }

  /** Where the line that holds `position` ends, before its line break. */
  lineEnd(position = this.position): number {
    return Math.min(this.#lineFeeds.from(position), this.#returns.from(position));
  }

  /** Where the next line starts, given the end of one. */
  lineAfter(end: number): number {
    const { text } = this;
    if (end + 1 >= text.length) return text.length;
    return end + (text.charCodeAt(end) === CARRIAGE_RETURN && text.charCodeAt(end + 1) === LINE_FEED ? 2 : 1);
  }

  /** Moves past the line break at `end`. */
  endLine(end = this.lineEnd()): void {
    this.position = this.lineAfter(end);
    this.line++;
  }

  /** Returns the rest of the line, and moves to the next. */
  readLine(): string {
    const [start, end] = [this.position, this.lineEnd()];
    this.endLine(end);
    return this.text.slice(start, end);
  }

  /** Moves past one record, which here is a line. Returns false if the record goes on beyond the text. */
  skipRecord(): boolean {
    this.endLine();
    return true;
  }
}

/** The text up to its last line break that is sure to be complete: a final CR may be half of a CRLF. */
export function wholeLines(text: string): string {
  let end = text.length - (text.endsWith('\r') ? 1 : 0);
  while (end > 0 && text[end - 1] !== '\n' && text[end - 1] !== '\r') end--;
  return text.slice(0, end);
}
