import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { importOptional } from '../../core/optional-package.js';
import { firstBytes, hasSignature } from '../../formats/bytes.js';
import { BATCH_SIZE } from '../../formats/format.js';
import type { Database, ResultBatch } from './database.js';
import { fileBytes, unreadable } from './file-bytes.js';

/** What is used of the `libsql` package. */
type Driver = new (path: string, options: { timeout: number }) => Connection;

interface Connection {
  exec(sql: string): void;
  prepare(sql: string): Statement;
  close(): void;
}

interface Statement {
  columns(): { name: string }[];
  raw(): Statement;
  safeIntegers(): Statement;
  iterate(): Iterable<unknown[]>;
}

/** How long to wait for another program's lock on the database. */
const LOCK_MILLISECONDS = 5000;

/** Whether a path is that of a SQLite database on disk. */
export async function isSqliteFile(path: string): Promise<boolean> {
  if (!(await stat(path).catch(() => undefined))?.isFile()) return false;
  return hasSignature(await firstBytes(fileBytes(path).open(), 16), 'SQLite format 3\0');
}

/** SQLite, read a step at a time. */
export const sqlite: Database = {
  tablesQuery: `SELECT '"' || replace(name, '"', '""') || '"' FROM sqlite_master
    WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*' ORDER BY name`,

  async *run(path: string, query: string): AsyncGenerator<ResultBatch> {
    // The driver would create a file that is missing, and take a path that looks like a URL for a server.
    await stat(path).catch((cause) => Promise.reject(unreadable(path, cause)));
    const { default: Connection } = await importOptional<{ default: Driver }>(
      'libsql',
      'Reading from SQLite',
    );
    const connection = new Connection(resolve(path), { timeout: LOCK_MILLISECONDS });
    try {
      connection.exec('PRAGMA query_only = ON');
      const statement = connection.prepare(query);
      const names = statement.columns().map(({ name }) => name);
      if (names.length === 0) throw new Error('it is not one that returns rows');
      let rows: unknown[][] = [];
      for (const row of statement.raw().safeIntegers().iterate()) {
        if (rows.push(row) < BATCH_SIZE) continue;
        yield { names, rows };
        rows = [];
      }
      if (rows.length > 0) yield { names, rows };
    } finally {
      connection.close();
    }
  },
};
