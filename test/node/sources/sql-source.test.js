import { existsSync } from 'node:fs';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { builtInFormats as formats } from '../../../src/formats/built-in-formats.js';
import { driverUrl, withoutPassword } from '../../../src/node/sources/database-url.js';
import { SqlSource } from '../../../src/node/sources/index.js';
import { openFile } from '../../../src/node/sources/open-file.js';
import { readSource } from '../../formats/read.js';
import { scratchFolder } from '../../support/scratch.js';

const scratch = scratchFolder();
const open = (location, query, options) =>
  readSource((onNote) => openFile(location, { formats, query, onNote }), options);

/** Imports an optional peer, which only CI must have. */
const optional = (name) =>
  import(/* @vite-ignore */ name).then(
    (module) => module.default,
    (error) => (process.env.CI ? Promise.reject(error) : undefined),
  );

const [Sqlite, pg] = [await optional('libsql'), await optional('pg')];
const server = process.env.STEMMA_TEST_POSTGRES;
if (process.env.CI && !server)
  throw new Error('CI needs the URL of a PostgreSQL server in STEMMA_TEST_POSTGRES.');

const SCHEMA = `CREATE TABLE pets (id BIGINT, name TEXT, weight DOUBLE PRECISION);
  INSERT INTO pets VALUES (123456789012345678, 'Zoë', 0.1), (2, NULL, NULL);`;

function behavesAsADatabase(location) {
  test('a lone table needs no query, and long integers keep their digits', async () => {
    expect((await open(location())).objects).toEqual([
      { id: 123456789012345678n, name: 'Zoë', weight: 0.1 },
      { id: 2, name: null, weight: null },
    ]);
  });

  test('a long result is streamed in order, and its hash follows its content', async () => {
    const upTo = (last) =>
      open(
        location(),
        `WITH RECURSIVE t(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM t WHERE n < ${last}) SELECT n FROM t;`,
      );
    const [first, again, other] = [await upTo(2500), await upTo(2500), await upTo(2501)];
    expect(first.cells.flat()).toEqual(Array.from({ length: 2500 }, (_, at) => at + 1));
    expect([again.sha256 === first.sha256, other.sha256 === first.sha256]).toEqual([true, false]);
  });

  test('a query cannot write', async () => {
    for (const query of [
      'DELETE FROM pets',
      'DELETE FROM pets RETURNING id',
      'SELECT 1; COMMIT; DELETE FROM pets',
    ]) {
      await open(location(), query).catch(() => undefined);
    }
    expect((await open(location(), 'pets')).samples).toHaveLength(2);
  });

  test('a wrong query and a duplicate column are named', async () => {
    await expect(open(location(), 'SELECT nmae FROM pets')).rejects.toThrow(/failed: .*nmae/);
    await expect(open(location(), 'SELECT id, id FROM pets')).rejects.toThrow(/"id" is a duplicate/);
  });
}

describe.skipIf(!Sqlite)('SQLite', () => {
  const create = (name, schema) => new Sqlite(scratch.path(name)).exec(schema);
  beforeAll(() => void create('pets', SCHEMA));
  behavesAsADatabase(() => scratch.path('pets'));

  test('several tables are listed', async () => {
    create('two.db', `${SCHEMA} CREATE TABLE "my owners" (id INT);`);
    await expect(open(scratch.path('two.db'))).rejects.toThrow(/2 tables: "my owners", "pets"/);
  });

  test('a missing file is not created', async () => {
    const database = scratch.path('absent.db');
    await expect(readSource(() => new SqlSource({ database, query: 'SELECT 1' }))).rejects.toThrow(
      /no such file/,
    );
    expect(existsSync(database)).toBe(false);
  });
});

describe.skipIf(!pg || !server)('PostgreSQL', () => {
  const name = `stemma_sql_${process.pid}`;
  const PASSWORD = 'p@ss/w#rd%zz';
  const url = (password = PASSWORD) => `postgres://${name}:${password}@${new URL(server).host}/${name}`;

  async function execute(connectionString, ...statements) {
    const client = new pg.Client({ connectionString });
    await client.connect();
    for (const statement of statements) await client.query(statement);
    await client.end();
  }

  beforeAll(async () => {
    await execute(
      server,
      `CREATE USER ${name} PASSWORD '${PASSWORD}'`,
      `CREATE DATABASE ${name} OWNER ${name}`,
      `ALTER USER ${name} SET TimeZone = 'Asia/Tokyo'`,
      `ALTER USER ${name} SET DateStyle = 'German'`,
    );
    await execute(url(encodeURIComponent(PASSWORD)), SCHEMA);
  });
  afterAll(() => execute(server, `DROP DATABASE ${name} WITH (FORCE)`, `DROP USER ${name}`));
  behavesAsADatabase(url);

  test("each type gives its cell, whatever the server's settings", async () => {
    const query = `SELECT 19.99::numeric a, 12345678901234567890::numeric b, date '2020-10-14' c, timestamp '2020-10-14 09:30' d,
      timestamptz '2020-10-14 09:30+02' e, true f, ARRAY['x', 'y'] g, '{"k": 1}'::jsonb h, '\\x0aff'::bytea i`;
    const dates = ['2020-10-14', '2020-10-14T09:30Z', '2020-10-14T07:30Z'].map((text) => new Date(text));
    expect((await open(url(), query)).cells).toEqual([
      [19.99, 12345678901234567890n, ...dates, true, ['x', 'y'], '{"k": 1}', '0aff'],
    ]);
  });

  test('the password is in no recipe, note, place or error', async () => {
    const { source, notes, samples } = await open(url());
    const errors = await Promise.all(
      [
        open(url(), 'SELECT oops'),
        open(`${url()}_absent`),
        open(url().replace('postgres', 'mysql')),
        open(url().replace('//', '/')),
        open(url().slice(11)),
      ].map((work) => work.catch((error) => error)),
    );
    expect(errors.map(({ code }) => code)).toEqual(['IO', 'IO', 'BAD_OPTION', 'BAD_OPTION', 'BAD_OPTION']);
    expect(inspect([JSON.stringify(source), notes, samples, errors], { depth: 9 })).not.toMatch(
      /p@ss|p%40ss|rd%/,
    );
  });

  test('a signal stops a query that is still running', async () => {
    const signal = AbortSignal.timeout(200);
    await expect(open(url(), 'SELECT pg_sleep(600)', { signal })).rejects.toMatchObject({
      name: 'TimeoutError',
    });
  });
});

test('any password, escaped or not, is taken out of a URL and reaches the driver', () =>
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'aZ9@:/?#&= é'), minLength: 1 }), (password) => {
      for (const spelt of [password, encodeURIComponent(password)]) {
        const url = `postgresql://ada:${spelt}@db.example:5432/shop?sslmode=require`;
        expect(withoutPassword(url)).toBe('postgresql://ada@db.example:5432/shop?sslmode=require');
        expect(decodeURIComponent(new URL(driverUrl(url)).password)).toBe(password);
      }
    }),
  ));

test('a password among the parameters is taken out', () => {
  expect(withoutPassword('postgres://db.example:1/shop?x=1&password=a@b&user=ada')).toBe(
    'postgres://db.example:1/shop?x=1&user=ada',
  );
});
