import { type Note, Run } from '../compute/run.js';
import type { Spelling } from '../core/data/row.js';
import { suggest } from '../core/suggest.js';
import { quote, quoteList, StemmaError } from '../errors/stemma-error.js';
import { hasSignature } from './bytes.js';
import { noteEncoding } from './encoding/find.js';
import { readStart } from './file-start.js';
import type { ByteSource, Claim, FileStart, Format, FormatClass, Hints } from './format.js';

/** How to read a file. Whatever is left out is inferred. */
export interface FormatOptions extends Hints, Spelling {
  /** The formats to choose from. Of two with an equal claim, the earlier wins. */
  readonly formats: readonly FormatClass[];
  /** A format's type, or one of its extensions, such as `csv`. */
  readonly format?: string;
  /** The names of a table's columns, if the file does not give them. */
  readonly header?: readonly string[];
  readonly encoding?: string;
  readonly delimiter?: string;
  /** The name of a workbook's sheet. */
  readonly sheet?: string;
  /** The labels file that goes with an IDX file, relative to that file's folder. */
  readonly labels?: string;
  /** Receives each inference. */
  readonly onNote?: ((note: Note) => void) | undefined;
}

const STRENGTH: Record<Claim, number> = { certain: 8, likely: 2, possible: 1 };
const EXTENSION_STRENGTH = 3;

const SAVE_AS = 'Save it as .xlsx or CSV, without a password.';
const UNPACK = 'Unpack it first: only gzip is read as it is.';

/** Files that are often taken for data: the offset of the signature, the signature, and what to say. */
const UNREADABLE: readonly [number, string, string][] = [
  [0, '\xd0\xcf\x11\xe0', `This is an old or encrypted Office file. ${SAVE_AS}`],
  [30, 'mimetypeapplication/vnd.oasis', `This is an OpenDocument file. ${SAVE_AS}`],
  [0, 'PK\x03\x04', `This is a zip archive. ${UNPACK}`],
  [257, 'ustar', 'This is a tar archive. Unpack it, and give the file or folder inside.'],
  [4, '1AY&SY', `This is a bzip2 file. ${UNPACK}`],
  [0, '\xfd7zXZ', `This is an xz file. ${UNPACK}`],
  [0, '\x28\xb5\x2f\xfd', `This is a Zstandard file. ${UNPACK}`],
  [0, '%PDF-', 'This is a PDF document. Extract its text or table first.'],
  [0, 'SQLite format 3\0', 'This is a SQLite database. It can be read only as an uncompressed file on disk.'],
];

/** Chooses a file's format, and fixes in its options all that had to be inferred. */
export async function detectFormat(bytes: ByteSource, options: FormatOptions): Promise<Format> {
  const run = new Run({ onNote: options.onNote });
  const named = options.format === undefined ? undefined : classNamed(options.format, options.formats);
  const start = await readStart(bytes, options, options.encoding);
  const Class = named ?? bestClass(start, options);
  const { type, options: declared = {} } = Class.definition;
  if (!named && !Class.extensions.includes(start.extension)) run.note(`${bytes.name} is read as ${type}.`);

  const { header, sheet, labels, encoding, decimalMark, dateOrder, format: name } = options;
  const delimiter = options.delimiter ?? (name?.toLowerCase() === 'tsv' ? '\t' : undefined);
  const given = Object.entries({
    header,
    delimiter,
    sheet,
    labels,
    decimalMark,
    dateOrder,
    encoding: start.encoding,
  });
  const taken = given.filter(([key, value]) => value !== undefined && key in declared);
  for (const [key, value] of given) {
    if (value === undefined || key in declared || key === 'encoding') continue;
    run.warn(`${bytes.name} is read as ${type}, which has no use for the option "${key}".`);
  }
  if (start.encoding && !encoding && 'encoding' in declared) {
    noteEncoding(bytes.name, start.encoding, start.bytes, run);
  }
  const format = new Class(Object.fromEntries(taken) as never) as Format;
  return (await format.settle?.(start, run)) ?? format;
}

function classNamed(name: string, formats: readonly FormatClass[]): FormatClass {
  const Class =
    formats.find(({ definition }) => definition.type === name) ??
    formats.find(({ extensions }) => extensions.includes(name.toLowerCase()));
  if (Class) return Class;
  const names = new Set(formats.flatMap(({ definition, extensions }) => [definition.type, ...extensions]));
  throw new StemmaError('BAD_OPTION', `The format ${quote(name)} is unknown. ${suggest(name, [...names])}`);
}

function bestClass(found: FileStart, { formats, header, delimiter }: FormatOptions): FormatClass {
  const isTable = (header || delimiter) && found.task !== 'tag';
  const start: FileStart = isTable ? { ...found, inputKind: 'table' } : found;
  const strengths = formats.map((Class) => {
    // A header can name the columns of a CoNLL file too.
    const takesHeader = isTable && !delimiter && 'header' in (Class.definition.options ?? {});
    const claim = takesHeader && Class.claim(found) === 'certain' ? 'certain' : Class.claim(start);
    if (claim === 'certain') return STRENGTH.certain;
    return (
      (claim ? STRENGTH[claim] : 0) + (Class.extensions.includes(start.extension) ? EXTENSION_STRENGTH : 0)
    );
  });
  const best = Math.max(0, ...strengths);
  const refuse = (problem: string): StemmaError =>
    new StemmaError('BAD_DATA', problem, { place: { file: start.source.name } });
  if (best < STRENGTH.certain) {
    const known = UNREADABLE.find(([at, signature]) => hasSignature(start.bytes.subarray(at), signature));
    if (known) throw refuse(known[2]);
  }
  if (start.bytes.length === 0) throw refuse('There is no data: it is empty.');
  if (best > 0) return formats[strengths.indexOf(best)];
  const types = quoteList(
    formats.map(({ definition }) => definition.type),
    30,
  );
  throw refuse(`The format is not recognised. Convert the file to one of ${types}, or give the format.`);
}
