import type { Run } from '../compute/run.js';
import { Component, type ComponentClass } from '../core/components/component.js';
import { type OptionSet, option } from '../core/components/option.js';
import type { Reading } from '../core/data/reading.js';
import type { InputKind, Part, Sample } from '../core/data/source.js';
import type { Task } from '../core/tasks.js';
import { locate, type Place } from '../errors/stemma-error.js';

/** The number of samples that a format yields at a time. */
export const BATCH_SIZE = 1024;

/** The content of a file, which can be read any number of times. */
export interface ByteSource {
  /** What messages call it. */
  readonly name: string;
  /** Yields the content from its start. Given a reading, it adds the bytes as stored to that reading's hash. */
  open(reading?: Reading): AsyncIterable<Uint8Array>;
  /** Reads pieces in any order, where that needs no copy of the whole content. */
  randomAccess?(): Promise<RandomAccess>;
  /** Another file, named relative to this one's folder, if it exists. */
  sibling?(name: string): Promise<ByteSource | undefined>;
}

/** Content that can be read at any position. */
export interface RandomAccess {
  readonly size: number;
  slice(start: number, end: number): Promise<Uint8Array>;
}

/** What the caller knows about a file. Hints only decide between readings that the content allows. */
export interface Hints {
  readonly task?: Task;
  /** The kind of input that is wanted, as when a model is about to predict. */
  readonly inputKind?: InputKind;
  /** Names that a table is expected to have among its columns, such as the target. */
  readonly columns?: readonly string[];
}

/** The start of a file, from which its format and layout are told. */
export interface FileStart extends Hints {
  readonly source: ByteSource;
  /** In lower case, without the dot and without any `.gz`. Empty if there is none. */
  readonly extension: string;
  /** The first bytes, after any decompression. */
  readonly bytes: Uint8Array;
  /** Whether `bytes` is the whole content. */
  readonly whole: boolean;
  /** The encoding that was given or found. Absent for UTF-8 that was not asked for, and for binary content. */
  readonly encoding: string | undefined;
  /** The bytes as text, up to the last whole line if there is one. Empty if the content is binary. */
  readonly text: string;
  /** The first few hundred lines of `text`, blank ones included. */
  readonly lines: readonly string[];
}

/**
 * How sure a format is that a file's content is its own. `certain` wins whatever the file is called. Among
 * weaker claims the extension decides first.
 */
export type Claim = 'certain' | 'likely' | 'possible';

/** A class of formats, as detection sees it. */
export interface FormatClass extends ComponentClass {
  /** The usual file extensions, in lower case and without the dot. They also serve as names of the format. */
  readonly extensions: readonly string[];
  claim(start: FileStart): Claim | undefined;
}

/** The option of every format that is text. */
export const encodingOption = option.string({
  optional: true,
  help: 'Character encoding, such as utf-16le, windows-1252 or gbk. Detected if left out.',
});

/** A way to turn bytes into samples. For a record per line, extend `LineFormat`. */
export abstract class Format<Input = unknown, Set extends OptionSet = OptionSet> extends Component<Set> {
  static readonly kind = 'format';
  static readonly extensions: readonly string[] = [];

  /** Judges a file by its content. A format that makes no claim is still chosen for its own extensions. */
  static claim(_start: FileStart): Claim | undefined {
    return undefined;
  }

  abstract readonly inputKind: InputKind;

  /** Yields the samples in batches. It passes `reading` to exactly one call of `bytes.open`. */
  abstract read(bytes: ByteSource, reading: Reading): AsyncIterable<readonly Sample<Input>[]>;

  /** This format with the options that were left out inferred from a file. It notes what it chose. */
  settle?(start: FileStart, run: Run): this | Promise<this>;

  /** Cuts the content into plain data for {@link readPart}, so that worker threads can do the parsing. */
  parts?(bytes: ByteSource, reading: Reading): AsyncIterable<Part>;

  readPart?(part: Part, reading: Reading): readonly Sample<Input>[];
}

/** Reads a format's parts one after another on this thread. */
export async function* readInParts<Input, Piece extends Part>(
  format: {
    parts(bytes: ByteSource, reading: Reading): AsyncIterable<Piece>;
    readPart(part: Piece, reading: Reading): readonly Sample<Input>[];
  },
  bytes: ByteSource,
  reading: Reading,
): AsyncGenerator<readonly Sample<Input>[]> {
  for await (const part of format.parts(bytes, reading)) {
    const samples = format.readPart(part, reading);
    if (samples.length > 0) yield samples;
  }
}

/** The samples in some records. The error of a bad one is given its place, and `reading` decides its fate. */
export function parseRecords<Item, Input>(
  records: readonly Item[],
  placeOf: (position: number) => Place,
  parse: (record: Item, place: Place) => Sample<Input> | undefined,
  reading: Reading,
): Sample<Input>[] {
  const samples: Sample<Input>[] = [];
  for (let position = 0; position < records.length; position++) {
    const place = placeOf(position);
    try {
      const sample = parse(records[position], place);
      if (sample) samples.push(sample);
    } catch (error) {
      reading.reject(locate(error, place));
    }
  }
  return samples;
}
