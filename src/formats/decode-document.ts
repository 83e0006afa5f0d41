import { guessCodePage, sharedCodePages, WESTERN } from './encoding/code-page.js';
import { strictDecoder, utf8Decoder } from './encoding/decoders.js';
import { declaredEncoding, passesForUtf8 } from './encoding/find.js';
import { legacyDecoder } from './encoding/legacy.js';
import { tryUtf8, withoutMark } from './encoding/unicode.js';

/** Hears once for each file of the code page that was guessed for it, or for some stray bytes in UTF-8. */
type GuessListener = (encoding: string) => void;

/** The text of one whole, small file. Without `encoding` it is detected. */
export function decodeDocument(bytes: Uint8Array, encoding?: string, onGuess?: GuessListener): string {
  return decodeIfKnown(bytes, encoding, onGuess) ?? decodeByGuessing([bytes], onGuess)[0];
}

/** The text of a file whose encoding is given or plain to see, and nothing for one in an unknown code page. */
export function decodeIfKnown(
  bytes: Uint8Array,
  encoding?: string,
  onGuess?: GuessListener,
): string | undefined {
  const utf8 = encoding === undefined ? tryUtf8(bytes) : undefined;
  // UTF-16 and ISO-2022-JP can pass for UTF-8, but for these two characters.
  if (utf8 !== undefined && !utf8.includes('\0') && !utf8.includes('\x1b')) return withoutMark(utf8);
  const declared = declaredEncoding(bytes, encoding);
  if (declared && (declared !== 'utf-8' || encoding !== undefined))
    return withoutMark(strictDecoder(declared)(bytes, true));
  if (!declared && !passesForUtf8(bytes)) return undefined;
  let mended = false;
  const text = utf8Decoder(() => {
    mended = true;
  })(bytes, true);
  if (mended) onGuess?.(WESTERN);
  return withoutMark(text);
}

/** The texts of neighbouring files in unknown code pages, which are likely but not sure to be the same one. */
export function decodeByGuessing(files: readonly Uint8Array[], onGuess?: GuessListener): string[] {
  const codePages = (files.length > 1 && sharedCodePages(files)) || files.map(ownCodePage);
  return codePages.map((codePage, file) => {
    onGuess?.(codePage);
    return legacyDecoder(codePage)(files[file], true);
  });
}

/** Every other code page serves languages with many letters beyond ASCII, so a doubt over a few goes to the Western one. */
function ownCodePage(bytes: Uint8Array): string {
  const { encoding, rival } = guessCodePage(bytes);
  const few = (): boolean => bytes.filter((byte) => byte >= 0x80).length < bytes.length / 50;
  return encoding === WESTERN || (rival && few()) ? WESTERN : encoding;
}
