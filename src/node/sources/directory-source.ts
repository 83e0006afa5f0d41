import { resolve } from 'node:path';
import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import type { Reading } from '../../core/data/reading.js';
import { type InputKind, type Sample, Source } from '../../core/data/source.js';
import { quote, quoteList } from '../../errors/stemma-error.js';
import { encodingOption } from '../../formats/format.js';
import { listFolder, walk } from './directory-listing.js';
import { DocumentReader } from './document-reader.js';
import { decodeDocuments, type Files, samplesOf } from './documents.js';
import { readAhead } from './read-ahead.js';

const options = {
  path: option.string({
    incidental: true,
    redact: (path: string) => resolve(path),
    help: 'The folder that holds a folder for each label.',
  }),
  encoding: encodingOption,
};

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

  /** @internal */
  override get readsAhead(): boolean {
    return true;
  }

  read(reading: Reading): AsyncIterable<readonly Sample<string>[]> {
    return readAhead(this.parts(reading), reading, this.options.encoding);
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
    return samplesOf(files, decodeDocuments(files, this.#reader, reading, this.options.encoding));
  }
}

function* inParts(files: Files): Generator<Files> {
  for (let first = 0; first < files.names.length; first += FILES_PER_PART) {
    yield { ...files, names: files.names.slice(first, first + FILES_PER_PART) };
  }
}
