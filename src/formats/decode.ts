import type { Run } from '../compute/run.js';
import { quote } from '../errors/stemma-error.js';
import { joinBytes } from './bytes.js';
import { guessCodePage, WESTERN } from './encoding/code-page.js';
import { type Decoder, standardEncoding, strictDecoder, utf8Decoder } from './encoding/decoders.js';
import { isMostlyUtf8, markedEncoding, tryUtf8, unmarkedUtf16, wholeUtf8Length } from './encoding/unicode.js';

/** How many bytes an encoding is judged by. */
const WINDOW_BYTES = 1 << 16;

/**
 * The text of one whole, small file. Without `encoding` it is detected, and the result is a promise in the
 * rare case that the detector of code pages has to be loaded.
 */
export function decodeDocument(bytes: Uint8Array, encoding?: string): string | Promise<string> {
  const utf8 = encoding === undefined ? tryUtf8(bytes) : undefined;
  if (utf8 !== undefined && !utf8.includes('\0')) return withoutMark(utf8);
  const decode = (found: string | undefined): string =>
    withoutMark((found ? strictDecoder(found) : utf8Decoder(() => undefined))(bytes, true));
  const found = findEncoding(bytes, encoding);
  return found instanceof Promise ? found.then(decode) : decode(found);
}

/**
 * The encoding of a file that starts with the given bytes. A byte-order mark overrules `given`. Nothing is
 * returned for UTF-8, the default, unless it was given.
 */
export function findEncoding(bytes: Uint8Array, given?: string): string | undefined | Promise<string> {
  const declared = declaredEncoding(bytes, given);
  if (declared) return declared === 'utf-8' && given === undefined ? undefined : declared;
  return looksLikeUtf8(bytes) ? undefined : guessCodePage(bytes);
}

function declaredEncoding(bytes: Uint8Array, given: string | undefined): string | undefined {
  const standard = given === undefined ? undefined : standardEncoding(given);
  return markedEncoding(bytes) ?? standard ?? unmarkedUtf16(bytes);
}

function looksLikeUtf8(bytes: Uint8Array): boolean {
  const whole = bytes.length < WINDOW_BYTES ? bytes : bytes.subarray(0, wholeUtf8Length(bytes));
  return tryUtf8(whole) !== undefined || isMostlyUtf8(whole);
}

function withoutMark(text: string): string {
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

/** Tells the user of an encoding that was detected. A code page is never more than a guess. */
export function noteEncoding(file: string, encoding: string, text: string, run: Run): void {
  if (encoding.startsWith('utf-')) {
    run.note(`${file} is in ${encoding.toUpperCase()}.`);
    return;
  }
  const at = text.search(/[^\0-\x7f]/);
  const lineStart = Math.max(text.lastIndexOf('\n', at), text.lastIndexOf('\r', at)) + 1;
  const example = text.slice(Math.max(lineStart, at - 12), at + 12).split(/[\r\n]/)[0];
  run.warn(
    `${file} is not UTF-8. It is read as ${encoding}, which gives ${quote(example)}. ` +
      'If that is wrong, give the encoding.',
  );
}

/** Where a stream of text comes from, and what is known of it. */
export interface DecodeOptions {
  readonly file: string;
  readonly encoding: string | undefined;
  readonly run: Run;
}

/** Decodes a stream, without its byte-order mark. The result does not depend on the sizes of the chunks. */
export async function* decodeStream(
  chunks: AsyncIterable<Uint8Array>,
  options: DecodeOptions,
): AsyncGenerator<string> {
  let decoder: Decoder | undefined;
  let first = true;
  let waiting: Uint8Array[] = [];
  let waitingBytes = 0;

  /** Decodes what is waiting. While all of it is ASCII, the choice of encoding is put off. */
  async function decodeWaiting(last: boolean): Promise<string> {
    const [bytes, atStart] = [joinBytes(waiting), first];
    [waiting, waitingBytes, first] = [[], 0, false];
    const declared = atStart && declaredEncoding(bytes, options.encoding);
    if (declared) {
      const lenient = declared === 'utf-8' && options.encoding === undefined;
      decoder = lenient ? mendingDecoder(options) : strictDecoder(declared);
      return withoutMark(decoder(bytes, last));
    }
    const ascii = tryUtf8(bytes);
    if (ascii?.length === bytes.length) return ascii;
    const start = bytes.findIndex((byte) => byte >= 0x80);
    if (!last && bytes.length - start < WINDOW_BYTES) {
      [waiting, waitingBytes] = [[bytes.subarray(start)], bytes.length - start];
      return tryUtf8(bytes.subarray(0, start)) as string;
    }
    const window = bytes.subarray(start, start + WINDOW_BYTES);
    const codePage = looksLikeUtf8(window) ? undefined : await guessCodePage(window);
    decoder = codePage ? strictDecoder(codePage) : mendingDecoder(options);
    const text = decoder(bytes, last);
    if (codePage) noteEncoding(options.file, codePage, text, options.run);
    return text;
  }

  for await (const chunk of chunks) {
    if (decoder) yield decoder(chunk, false);
    else {
      waiting.push(chunk);
      waitingBytes += chunk.length;
      if (waitingBytes >= WINDOW_BYTES) yield await decodeWaiting(false);
    }
  }
  yield decoder ? decoder(new Uint8Array(0), true) : await decodeWaiting(true);
}

/** Reads UTF-8 into which text in another encoding has been pasted, with one warning. */
function mendingDecoder({ file, run }: DecodeOptions): Decoder {
  let warned = false;
  return utf8Decoder((before) => {
    if (warned) return;
    warned = true;
    run.warn(
      `${file} is UTF-8 but for some bytes, the first after ${quote(before.slice(-30))}. ` +
        `Those are read as ${WESTERN}. If that is wrong, save the file again in one encoding.`,
    );
  });
}
