import type { Run } from '../compute/run.js';
import { quote } from '../errors/stemma-error.js';
import { joinBytes } from './bytes.js';
import { WESTERN } from './encoding/code-page.js';
import { strictDecoder, utf8Decoder } from './encoding/decoders.js';
import { codePageOf, declaredEncoding, noteCodePage, WINDOW_BYTES } from './encoding/find.js';
import type { Decoder } from './encoding/legacy.js';
import { tryUtf8, withoutMark } from './encoding/unicode.js';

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
  function decodeWaiting(last: boolean): string {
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
    const guess = codePageOf(window);
    if (guess) noteCodePage(options.file, guess, window, options.run);
    decoder = guess ? strictDecoder(guess.encoding) : mendingDecoder(options);
    return decoder(bytes, last);
  }

  for await (const chunk of chunks) {
    if (decoder) yield decoder(chunk, false);
    else {
      waiting.push(chunk);
      waitingBytes += chunk.length;
      if (waitingBytes >= WINDOW_BYTES) yield decodeWaiting(false);
    }
  }
  yield decoder ? decoder(new Uint8Array(0), true) : decodeWaiting(true);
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
