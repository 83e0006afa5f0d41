import { resolve } from 'node:path';
import { builtIn } from '../../core/components/component.js';
import { option } from '../../core/components/option.js';
import type { Reading } from '../../core/data/reading.js';
import { type Cell, type Header, TableRow } from '../../core/data/row.js';
import { type InputKind, type Sample, Source } from '../../core/data/source.js';
import { messageOf, quote, StemmaError } from '../../errors/stemma-error.js';
import { cellOf } from '../../formats/cells.js';
import { requireDistinct } from '../../formats/table-layout.js';
import type { Database, ResultBatch } from './database.js';
import { isConnectionString, isPostgresUrl, withoutPassword } from './database-url.js';
import { postgres } from './postgres.js';
import { sqlite } from './sqlite.js';

const HASHED_CHARACTERS = 1 << 16;

const options = {
  database: option.string({
    incidental: true,
    // A path is recorded in full, so that a model can be reproduced from any folder.
    redact: (location) => (isConnectionString(location) ? withoutPassword(location) : resolve(location)),
    help: 'A SQLite file or a postgres:// URL. A password is never recorded; PGPASSWORD can give it.',
  }),
  query: option.string({
    help: 'A query that returns rows. Give it an ORDER BY to make the model repeatable.',
  }),
};

/**
 * The rows of a SQL query, streamed over a read-only connection. It needs the package `libsql` for SQLite,
 * or `pg` for PostgreSQL.
 *
 * @example
 * new SqlSource({ database: 'postgres://ada@localhost/shop', query: 'SELECT * FROM tickets ORDER BY id' });
 */
export class SqlSource extends Source<TableRow, typeof options> {
  static readonly definition = builtIn({ type: 'sql', help: 'A query on SQLite or PostgreSQL.', options });

  readonly #kind = databaseAt(this.options.database);

  async inputKind(): Promise<InputKind> {
    return 'table';
  }

  async *read(reading: Reading): AsyncGenerator<readonly Sample<TableRow>[]> {
    const { database, query } = this.options;
    const file = withoutPassword(database);
    let header: Header | undefined;
    let row = 0;
    for await (const { names, rows } of runQuery(this.#kind, database, query, reading.run.signal)) {
      header ??= hashedHeader(names, file, reading);
      const table = rows.map((values) => values.map((value) => cellOf(value)));
      hashRows(table, reading);
      const samples: Sample<TableRow>[] = [];
      for (const cells of table)
        samples.push({ input: new TableRow(header, cells), place: { file, row: ++row } });
      yield samples;
      await reading.run.pause();
    }
  }
}

function hashedHeader(names: readonly string[], file: string, reading: Reading): Header {
  requireDistinct(names, { file });
  reading.hash(JSON.stringify(names));
  return { names };
}

/** Hashes the JSON of some rows in pieces, as long rows could together pass the length of a string. */
function hashRows(rows: readonly (readonly Cell[])[], reading: Reading): void {
  let text = '';
  for (const [position, cells] of rows.entries()) {
    text += `${position === 0 ? '[' : ','}${JSON.stringify(cells, spellExactly)}`;
    if (text.length < HASHED_CHARACTERS) continue;
    reading.hash(text);
    text = '';
  }
  reading.hash(`${text}]`);
}

function spellExactly(_key: string, value: unknown): unknown {
  const beyondJson = typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value));
  return beyondJson ? String(value) : value;
}

function databaseAt(location: string): Database {
  if (isPostgresUrl(location)) return postgres;
  if (!isConnectionString(location)) return sqlite;
  // The location is not quoted, since there is no telling where its password is.
  throw new StemmaError(
    'BAD_OPTION',
    'This kind of address cannot be read. Give a file, or a URL such as postgres://user@host/database.',
  );
}

async function* runQuery(
  kind: Database,
  location: string,
  query: string,
  signal?: AbortSignal,
): AsyncGenerator<ResultBatch> {
  try {
    yield* kind.run(location, query, signal);
  } catch (cause) {
    signal?.throwIfAborted();
    if (cause instanceof StemmaError) throw cause;
    throw new StemmaError(
      'IO',
      `The query ${quote(query)} failed: ${messageOf(cause)}. Check it against the database.`,
      {
        place: { file: withoutPassword(location) },
        cause,
      },
    );
  }
}

/** The tables and views of a database, each spelt as it would be after `FROM`. */
export async function listTables(location: string): Promise<string[]> {
  const kind = databaseAt(location);
  const tables: string[] = [];
  for await (const { rows } of runQuery(kind, location, kind.tablesQuery)) {
    tables.push(...rows.map(([name]) => String(name)));
  }
  return tables;
}
