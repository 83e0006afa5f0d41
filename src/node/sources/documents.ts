import { join, sep } from 'node:path';
import type { Reading } from '../../core/data/reading.js';
import type { Sample } from '../../core/data/source.js';
import { locate } from '../../errors/stemma-error.js';
import { decodeDocument } from '../../formats/decode.js';
import { refuseBinary, unpackDocument } from './document-reader.js';

/** Some files of one folder. */
export interface Files {
  /** The source's path as the user gave it, for messages. */
  readonly root: string;
  readonly folder: string;
  readonly names: readonly string[];
  readonly label?: string;
}

/** Gives the bytes of files, which it is asked for in order. */
export interface Contents {
  read(file: string, position: number): Uint8Array;
}

/** The text of each file, or null for one that was skipped. */
export type Texts = readonly (string | null)[];

/** Hashes and decodes some files. */
export function decodeDocuments(
  { root, folder, names }: Files,
  contents: Contents,
  reading: Reading,
  encoding: string | undefined,
): Texts {
  const topic = `No encoding is given, so that of each file of ${root} that is not Unicode is guessed`;
  const onGuess = (guess: string): void => reading.tally(topic, guess);
  const prefix = join(root, folder, sep);
  let manifest = '';
  const texts = names.map((name, position) => {
    const file = prefix + name;
    const stored = contents.read(file, position);
    reading.hash(stored);
    manifest += `${folder}/${name}\0${stored.length}\0`;
    try {
      const bytes = unpackDocument(stored);
      refuseBinary(bytes);
      return decodeDocument(bytes, encoding, onGuess);
    } catch (error) {
      reading.reject(locate(error, { file }));
      return null;
    }
  });
  reading.hash(manifest);
  return texts;
}

/** Makes samples of the texts of some files. */
export function samplesOf({ root, folder, names, label }: Files, texts: Texts): Sample<string>[] {
  const prefix = join(root, folder, sep);
  const samples: Sample<string>[] = [];
  texts.forEach((input, position) => {
    if (input !== null) samples.push({ input, output: label, place: { file: prefix + names[position] } });
  });
  return samples;
}
