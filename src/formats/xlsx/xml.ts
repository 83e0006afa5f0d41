import { Run } from '../../compute/run.js';
import { MOST_NESTING } from '../../core/json.js';
import { locate, StemmaError } from '../../errors/stemma-error.js';
import { damaged } from '../compression.js';
import { decodeStream } from '../decode.js';
import { UndecodableError } from '../encoding/decoders.js';
import type { ZipArchive } from './zip.js';

/** The most characters between two tags. A cell holds 32,767, each of which may be spelt in ten. */
const LONGEST_GAP = 1 << 22;

/** Receives the events of an XML document. Names of elements come without their namespace prefix. */
export interface XmlHandler {
  /** `attributes` gives values with their entities still spelt out. */
  open(name: string, attributes: () => Record<string, string>): void;
  close?(name: string): void;
  text?(text: string): void;
}

const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

/** Resolves XML's own entities and character references. Those of a DTD are never expanded. */
export function unescapeXml(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:#(x[\da-fA-F]{1,6}|\d{1,7})|(\w{2,4}));/g, (whole, code?: string, name = '') => {
    if (code === undefined) return ENTITIES.get(name) ?? whole;
    return Number(`0${code}`) <= 0x10ffff ? String.fromCodePoint(Number(`0${code}`)) : whole;
  });
}

/** Parses one file of an archive as a stream. It yields after each piece, for the caller to take what was found. */
export async function* streamXml(zip: ZipArchive, path: string, handler: XmlHandler): AsyncGenerator<void> {
  const { Parser } = await import('saxen');
  const { file } = zip;
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);
  let [gap, depth] = [0, 0];
  const parser = new Parser()
    .on('openTag', (name, attributes) => {
      gap = 0;
      if (++depth > MOST_NESTING)
        throw new StemmaError(
          'LIMIT',
          `Its XML is nested more than ${MOST_NESTING} deep. Save the table as CSV.`,
        );
      handler.open(local(name), attributes);
    })
    .on('closeTag', (name) => {
      depth--;
      handler.close?.(local(name));
    })
    .on('text', (text) => handler.text?.(unescapeXml(text)))
    .on('cdata', (text) => handler.text?.(text))
    .on('error', (error) => {
      throw damaged(file, error);
    });
  try {
    for await (const text of decodeStream(zip.read(path), { file, encoding: 'utf-8', run: new Run() })) {
      gap += text.length;
      parser.write(text);
      if (gap > LONGEST_GAP) throw cellTooLong();
      yield;
    }
  } catch (error) {
    throw locate(damaged(file, error instanceof UndecodableError ? 'its XML is not UTF-8' : error), { file });
  }
  parser.end();
  if (depth > 0) throw damaged(file, 'its XML stops short');
}

function cellTooLong(): StemmaError {
  return new StemmaError('LIMIT', 'A cell is far longer than a workbook allows. Save the table as CSV.');
}

/** Parses one file of an archive to its end. */
export async function parseXml(zip: ZipArchive, path: string, handler: XmlHandler, run: Run): Promise<void> {
  for await (const _piece of streamXml(zip, path, handler)) await run.pause();
}

/** Collects the text of a string from its runs, without the phonetic guides of Japanese. */
export class RichText {
  #text = '';
  #inText = false;
  #inGuide = false;

  open(name: string): void {
    if (name === 'rPh') this.#inGuide = true;
    else this.#inText = (name === 't' || name === 'v') && !this.#inGuide;
  }

  close(name: string): void {
    if (name === 'rPh') this.#inGuide = false;
    this.#inText = false;
  }

  add(text: string): void {
    if (this.#inText) this.#text += text;
    if (this.#text.length > LONGEST_GAP) throw cellTooLong();
  }

  /** The text so far, with escapes such as `_x000D_` resolved. It then starts afresh. */
  take(): string {
    const text = this.#text;
    this.#text = '';
    if (!text.includes('_x')) return text;
    return text.replace(/_x([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  }
}
