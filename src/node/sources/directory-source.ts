import { join, resolve, sep } from 'node:path';
import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import type { Reading } from '../../core/data/reading.js';
import { type InputKind, type Sample, Source } from '../../core/data/source.js';
import { locate, quote, quoteList } from '../../errors/stemma-error.js';
import { decodeByGuessing, decodeIfKnown } from '../../formats/decode-document.js';
import { encodingOption } from '../../formats/format.js';
import { listFolder, walk } from './directory-listing.js';
import { DocumentReader, refuseBinary, unpackDocument } from './document-reader.js';

const options = {
  path: option.string({
    incidental: true,
    redact: (path: string) => resolve(path),
    help: 'The folder that holds a folder for each label.',
  }),
  encoding: encodingOption,
};

/** Some files of one folder. */
interface Files {
  /** The source's path as the user gave it, for messages. */
  readonly root: string;
  readonly folder: string;
  readonly names: readonly string[];
  readonly label?: string;
}

const FILES_PER_PART = 256;

/**
 * Texts in files, labelled by the folders that they are in. A folder of files alone gives texts without labels.
 * Hidden and system files, such as `.DS_Store`, are ignored.
 *
 * @example
 * new DirectorySource({ path: 'mail' }); // mail/spam/1.txt, mail/ham/2019/2.txt, …
 */
export class DirectorySource extends Source<string, typeof options> {
  static readonly definition = builtIn({
    type: 'directory',
    help: 'A folder of texts for each label.',
    options,
  });

  readonly #reader = new DocumentReader();

  async inputKind(): Promise<InputKind> {
    return 'text';
  }

  override get task(): 'classify' | undefined {
    return listFolder(this.options.path).folders.length > 0 ? 'classify' : undefined;
  }

  async *read(reading: Reading): AsyncGenerator<readonly Sample<string>[]> {
    for await (const part of this.parts(reading)) {
      yield reading.part((own) => this.readPart(part, own));
      await reading.run.pause();
    }
  }

  override async *parts({ run }: Reading): AsyncGenerator<Files> {
    const root = this.options.path;
    const { folders, files } = listFolder(root);
    if (folders.length === 0) return yield* inParts({ root, folder: '', names: files });
    if (files.length > 0)
      run.warn(`These files of ${root} are in no label's folder, and are left out: ${quoteList(files, 5)}.`);
    for (const name of folders) {
      let count = 0;
      for (const { folder, files: names } of walk(root, name)) {
        count += names.length;
        yield* inParts({ root, folder, names, label: name.normalize('NFC') });
      }
      if (count === 0) run.warn(`The folder ${quote(name)} of ${root} has no files.`);
    }
  }

  override readPart(files: Files, reading: Reading): Sample<string>[] {
    return readDocuments(files, (file) => this.#reader.read(file), reading, this.options.encoding);
  }
}

/** @internal Makes samples of some files, whose bytes `contentOf` is asked for in order. */
export function readDocuments(
  { root, folder, names, label }: Files,
  contentOf: (file: string, position: number) => Uint8Array,
  reading: Reading,
  encoding: string | undefined,
): Sample<string>[] {
  const topic = `No encoding is given, so that of each file of ${root} that is not Unicode is guessed`;
  const onGuess = (guess: string): void => reading.tally(topic, guess);
  const prefix = join(root, folder, sep);
  const samples: Sample<string>[] = [];
  const unknown = new Map<number, Uint8Array>();
  let manifest = '';
  for (const [position, name] of names.entries()) {
    const place = { file: prefix + name };
    const stored = contentOf(place.file, position);
    reading.hash(stored);
    manifest += `${folder}/${name}\0${stored.length}\0`;
    try {
      const bytes = unpackDocument(stored);
      refuseBinary(bytes);
      const text = decodeIfKnown(bytes, encoding, onGuess);
      if (text === undefined) unknown.set(samples.length, new Uint8Array(bytes));
      samples.push({ input: text ?? '', output: label, place });
    } catch (error) {
      reading.reject(locate(error, place));
    }
  }
  reading.hash(manifest);
  const guessed = decodeByGuessing([...unknown.values()], onGuess);
  for (const [next, position] of [...unknown.keys()].entries())
    samples[position] = { ...samples[position], input: guessed[next] };
  return samples;
}

function* inParts(files: Files): Generator<Files> {
  for (let first = 0; first < files.names.length; first += FILES_PER_PART) {
    yield { ...files, names: files.names.slice(first, first + FILES_PER_PART) };
  }
}
