import { quote, StemmaError } from '../../errors/stemma-error.js';
import { joinBytes } from '../bytes.js';
import { WESTERN } from './code-page.js';
import { type Decoder, DOS_CODE_PAGES, legacyDecoder } from './legacy.js';
import { tryUtf8, utf8CharacterLength, wholeUtf8Length } from './unicode.js';

/** The error for bytes that an encoding does not allow. */
export class UndecodableError extends StemmaError {
  constructor(
    encoding: string,
    /** The text of the chunk up to the fault, from which a reader can tell the line. */
    readonly before: string,
  ) {
    super('BAD_DATA', `The text is not valid ${encoding}. Give its real encoding, or save it as UTF-8.`);
  }
}

/** Names that Python, Java and Windows use and the Encoding Standard does not. */
const ALIASES: readonly [RegExp, string][] = [
  [/^utf-?8-(sig|bom)$/, 'utf-8'],
  [/^utf-?16-?([lb]e)$/, 'utf-16$1'],
  [/^utf16$/, 'utf-16le'],
  [/^latin-(\d)$/, 'latin$1'],
  [/^(cp|ms|windows-)932$/, 'shift_jis'],
  [/^(cp|ms|windows-)936$/, 'gbk'],
  [/^(cp|ms)949$/, 'euc-kr'],
  [/^(cp|ms|windows-)950$/, 'big5'],
  [/^cp874$/, 'windows-874'],
  [/^(cp|ibm-?)?(437|850|852)$/, 'ibm$2'],
  [/^mac-?roman$/, 'macintosh'],
];

/** The standard name of an encoding. An unknown one is an error. */
export function standardEncoding(label: string): string {
  const typed = label.trim().toLowerCase().replaceAll('_', '-');
  if (/^utf-32[lb]e$/.test(typed)) return typed;
  const alias = ALIASES.find(([pattern]) => pattern.test(typed));
  const name = alias ? typed.replace(...alias) : typed;
  try {
    return DOS_CODE_PAGES.has(name) ? name : new TextDecoder(name).encoding;
  } catch {
    throw new StemmaError(
      'BAD_OPTION',
      `The encoding ${quote(label)} is unknown. Use one such as utf-8, utf-16le, windows-1252, gbk or shift_jis.`,
    );
  }
}

/** A decoder that refuses invalid bytes. It takes a standard name, and keeps any byte-order mark. */
export function strictDecoder(encoding: string): Decoder {
  if (encoding.startsWith('utf-32')) return utf32Decoder(encoding);
  if (encoding === 'utf-8') {
    return utf8Decoder((before) => {
      throw new UndecodableError(encoding, before);
    });
  }
  if (encoding.startsWith('utf-16')) return utf16Decoder(encoding);
  const decode = legacyDecoder(encoding);
  return (bytes, last) => {
    const text = decode(bytes, last);
    const fault = text.indexOf('\ufffd');
    if (fault >= 0) throw new UndecodableError(encoding, text.slice(0, fault));
    return text;
  };
}

/** UTF-16 can hold U+FFFD itself, so there the character is no sign of a fault. */
function utf16Decoder(encoding: string): Decoder {
  const decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  return (bytes, last) => {
    try {
      return decoder.decode(bytes, { stream: !last });
    } catch {
      throw new UndecodableError(encoding, '');
    }
  };
}

/** A UTF-8 decoder that reads invalid bytes as Windows-1252, after telling `onFault` of the text before them. */
export function utf8Decoder(onFault: (before: string) => void): Decoder {
  // Holding back a split character here is several times as fast as TextDecoder's streaming mode.
  return inWholeCharacters(wholeUtf8Length, (bytes) => tryUtf8(bytes) ?? mend(bytes, onFault));
}

function inWholeCharacters(
  wholeLength: (bytes: Uint8Array) => number,
  decode: (bytes: Uint8Array) => string,
): Decoder {
  let held: Uint8Array = new Uint8Array(0);
  return (chunk, last) => {
    const bytes = held.length > 0 ? joinBytes([held, chunk]) : chunk;
    const length = last ? bytes.length : wholeLength(bytes);
    held = bytes.subarray(length);
    return decode(bytes.subarray(0, length));
  };
}

let westernCharacters: string | undefined;

function mend(bytes: Uint8Array, onFault: (before: string) => void): string {
  westernCharacters ??= legacyDecoder(WESTERN)(
    Uint8Array.from({ length: 256 }, (_, byte) => byte),
    true,
  );
  let text = '';
  let start = 0;
  for (let at = 0; at < bytes.length; ) {
    const length = utf8CharacterLength(bytes, at);
    if (length === 0) {
      if (at > start) text += tryUtf8(bytes.subarray(start, at));
      if (start === 0) onFault(text);
      text += westernCharacters[bytes[at]];
      start = at + 1;
    }
    at += length || 1;
  }
  return text + tryUtf8(bytes.subarray(start));
}

/** The Encoding Standard has no UTF-32, but PowerShell and Python write it. */
function utf32Decoder(encoding: string): Decoder {
  return inWholeCharacters(
    (bytes) => bytes.length - (bytes.length % 4),
    (bytes) => {
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      let text = '';
      for (let at = 0; at < bytes.length; at += 4) {
        const code = at + 4 <= bytes.length ? view.getUint32(at, encoding === 'utf-32le') : -1;
        const isSurrogate = code >= 0xd800 && code < 0xe000;
        if (code < 0 || code > 0x10ffff || isSurrogate) throw new UndecodableError(encoding, text);
        text += String.fromCodePoint(code);
      }
      return text;
    },
  );
}
