import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Source } from '../../core/data/source.js';
import { quote, StemmaError } from '../../errors/stemma-error.js';
import { unpacked } from '../../formats/compression.js';
import { detectFormat, type FormatOptions } from '../../formats/detect.js';
import { isConnectionString, withoutPassword } from './database-url.js';
import { fileBytes } from './file-bytes.js';
import { FileSource } from './file-source.js';
import { listTables, SqlSource } from './sql-source.js';
import { isSqliteFile } from './sqlite.js';

/** How to read a file or database. Whatever is left out is inferred. */
export interface OpenFileOptions extends FormatOptions {
  /** The SQL query, or the name of a table. A database with one table needs neither. */
  readonly query?: string;
}

const TABLES_SHOWN = 20;

/** A source for a file, `-`, a SQLite file or a `postgres://` URL, with all inferences fixed in its options. */
export async function openFile(path: string, options: OpenFileOptions): Promise<Source> {
  if ((isConnectionString(path) && !existsSync(path)) || (await isSqliteFile(path))) {
    return new SqlSource({ database: path, query: await queryFor(path, options) });
  }
  const bytes = await unpacked(fileBytes(path));
  if (options.query !== undefined) {
    options.onNote?.({
      level: 'warning',
      message: `${bytes.name} is not a database, so the query is not used.`,
    });
  }
  // A path that the user typed is relative to where they are, and the format's to the data's folder.
  const labels = options.labels && existsSync(options.labels) ? resolve(options.labels) : options.labels;
  return new FileSource({ path, format: await detectFormat(bytes, { ...options, labels }) });
}

async function queryFor(database: string, { query, onNote }: OpenFileOptions): Promise<string> {
  if (query !== undefined) return /^([\p{L}\d_.]+|"[^"]+")$/u.test(query) ? `SELECT * FROM ${query}` : query;
  const tables = await listTables(database);
  const file = withoutPassword(database);
  if (tables.length === 1) {
    onNote?.({ level: 'info', message: `${file} has one table, ${tables[0]}, which is read whole.` });
    return `SELECT * FROM ${tables[0]}`;
  }
  if (tables.length === 0)
    throw new StemmaError('BAD_DATA', 'The database has no tables.', { place: { file } });
  const shown = tables.slice(0, TABLES_SHOWN).map((table) => quote(table.replace(/^"|"$/g, '')));
  throw new StemmaError(
    'BAD_OPTION',
    `Give a query, or the name of one of its ${tables.length} tables: ${shown.join(', ')}.`,
    { place: { file } },
  );
}
