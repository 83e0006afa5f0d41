import { locate, quote, StemmaError } from '../../errors/stemma-error.js';
import { UndecodableError } from '../encoding/decoders.js';
import { LONGEST_RECORD, linesOf, tooLong } from '../lines.js';

const [LINE_FEED, CARRIAGE_RETURN, SPACE, QUOTE, COMMA, BACKSLASH] = [10, 13, 32, 34, 44, 92];
const [OPEN_BRACE, CLOSE_BRACE] = [123, 125];
/** Setting this bit turns square brackets into braces. */
const BRACE_BIT = 32;

/**
 * Steps through a stream of JSON text and finds where its values end, without parsing them. That leaves
 * the parsing to `JSON.parse`, a record at a time and on any thread.
 */
export class JsonScanner {
  /** The line that has been reached. */
  line = 1;
  readonly #file: string;
  readonly #pieces: AsyncIterator<string> | Iterator<string>;
  #text = '';
  #position = 0;

  constructor(file: string, pieces: AsyncIterator<string> | Iterator<string>) {
    this.#file = file;
    this.#pieces = pieces;
  }

  /** The next character that is not white space, or nothing at the end. */
  async peek(): Promise<string | undefined> {
    do {
      // The last character waits for the next piece, in case it is half of a CRLF.
      while (this.#position < this.#text.length - 1 && this.#text.charCodeAt(this.#position) <= SPACE) {
        if (breaksLine(this.#text, this.#position++)) this.line++;
      }
      if (this.#text.charCodeAt(this.#position) > SPACE) return this.#text[this.#position];
    } while (await this.#readMore());
    return undefined;
  }

  /** Moves past the next character if it is the given one. */
  async accept(character: string): Promise<boolean> {
    const found = (await this.peek()) === character;
    if (found) this.#position++;
    return found;
  }

  /** Moves past the next character, which must be the given one. */
  async expect(character: string, wanted = quote(character)): Promise<void> {
    if (!(await this.accept(character))) throw this.unexpected(wanted);
  }

  /** The error for whatever comes next, when something else was wanted. */
  unexpected(wanted: string): StemmaError {
    const rest = this.#text.slice(this.#position, this.#position + 30).trim();
    return this.#fault(
      rest === ''
        ? `The JSON ends where ${wanted} should follow. Check that the file is complete.`
        : `Expected ${wanted} in the JSON, not ${quote(rest)}. Fix the file.`,
    );
  }

  /** Takes the text of the value that {@link peek} has found the start of. */
  async value(): Promise<string> {
    for (;;) {
      const start = this.#position;
      const { end, lines } = scanValue(this.#text, start);
      if (end === start) throw this.unexpected('a value');
      if ((end < 0 ? this.#text.length : end) - start > LONGEST_RECORD) throw tooLong(this.#file, this.line);
      if (end > 0) {
        this.#position = end;
        this.line += lines;
        return this.#text.slice(start, end);
      }
      if (!(await this.#readMore())) {
        throw this.#fault(
          'The value that starts here never ends. Check its quotes and brackets, and that the file is complete.',
        );
      }
    }
  }

  #fault(problem: string): StemmaError {
    return new StemmaError('BAD_DATA', problem, { place: { file: this.#file, line: this.line } });
  }

  /** At least doubles the text that is left, so that a long value is scanned only a few times. */
  async #readMore(): Promise<boolean> {
    let text = this.#text.slice(this.#position);
    const left = text.length;
    try {
      while (text.length <= Math.min(2 * left, Math.max(left, LONGEST_RECORD))) {
        const piece = await this.#pieces.next();
        if (piece.done) break;
        text += piece.value;
      }
    } catch (error) {
      if (!(error instanceof UndecodableError)) throw error;
      throw locate(error, {
        file: this.#file,
        line: this.line + linesOf(`${text}${error.before}.`).length - 1,
      });
    }
    [this.#text, this.#position] = [text, 0];
    return text.length > left;
  }
}

/** Where the value that starts at `start` ends, or -1 if that is beyond the text, and its number of line breaks. */
export function scanValue(text: string, start: number): { end: number; lines: number } {
  let [depth, lines] = [0, 0];
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (depth === 0 && (code === COMMA || code <= SPACE || (code | BRACE_BIT) === CLOSE_BRACE))
      return { end: at, lines };
    if (code === QUOTE) {
      at = closingQuote(text, at);
      if (at < 0) break;
    } else if ((code | BRACE_BIT) === OPEN_BRACE) depth++;
    else if ((code | BRACE_BIT) === CLOSE_BRACE) depth--;
    else {
      if (code < SPACE && breaksLine(text, at)) lines++;
      continue;
    }
    if (depth === 0) return { end: at + 1, lines };
  }
  return { end: -1, lines };
}

function breaksLine(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  return code === LINE_FEED || (code === CARRIAGE_RETURN && text.charCodeAt(at + 1) !== LINE_FEED);
}

/** The position of the quote that ends a string, or -1. */
export function closingQuote(text: string, open: number): number {
  for (let at = text.indexOf('"', open + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let before = at - 1;
    while (text.charCodeAt(before) === BACKSLASH) before--;
    if ((at - before) % 2 === 1) return at;
  }
  return -1;
}
