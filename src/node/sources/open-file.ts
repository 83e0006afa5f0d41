import type { Source } from '../../core/data/source.js';
import { unpacked } from '../../formats/compression.js';
import { detectFormat, type FormatOptions } from '../../formats/detect.js';
import { fileBytes } from './file-bytes.js';
import { FileSource } from './file-source.js';

/** How to read a file or database. Whatever is left out is inferred. */
export interface OpenFileOptions extends FormatOptions {
  /** The SQL query, for a database. */
  readonly query?: string;
}

/** A source for a file, `-`, a SQLite file or a `postgres://` URL, with all inferences fixed in its options. */
export async function openFile(path: string, options: OpenFileOptions): Promise<Source> {
  return new FileSource({ path, format: await detectFormat(await unpacked(fileBytes(path)), options) });
}
