import { importOptional } from '../../core/optional-package.js';
import { messageOf, StemmaError } from '../../errors/stemma-error.js';
import { BATCH_SIZE } from '../../formats/format.js';
import type { Database, ResultBatch } from './database.js';
import { driverUrl, withoutPassword } from './database-url.js';

type Parser = (text: string) => unknown;

/** What is used of the `pg` package. */
interface Driver {
  Client: new (config: object) => Client;
  types: { getTypeParser(type: number): Parser };
}

interface Client {
  connect(): Promise<void>;
  query(query: string | object): Promise<{ fields: { name: string }[]; rows: unknown[][] }>;
  on(event: 'error', listener: () => void): void;
  end(): Promise<void>;
}

const CONNECT_MILLISECONDS = 30_000;

/** Settings under which a query gives the same text, in the same order, whatever the server's defaults. */
const BEGIN = `BEGIN READ ONLY; SET LOCAL TimeZone = 'UTC'; SET LOCAL DateStyle = 'ISO';
  SET LOCAL extra_float_digits = 3; SET LOCAL synchronize_seqscans = off; SET LOCAL cursor_tuple_fraction = 1`;

const [BIGINT, JSON_TEXT, DATE, TIMESTAMP, INTERVAL, NUMERIC, JSON_BINARY] = [
  20, 114, 1082, 1114, 1186, 1700, 3802,
];
const [DATE_ARRAY, TIMESTAMP_ARRAY, TEXT_ARRAY] = [1182, 1115, 1009];

/** The driver would read these in the machine's time zone, or leave numbers as text, or round them. */
const PARSERS = new Map<number, Parser>([
  [BIGINT, BigInt],
  [NUMERIC, (text) => (/^-?\d+$/.test(text) ? BigInt(text) : Number(text))],
  [DATE, utcDate],
  [TIMESTAMP, utcDate],
  [INTERVAL, String],
  [JSON_TEXT, String],
  [JSON_BINARY, String],
]);

function utcDate(text: string): Date | string {
  const [day, time = '00:00:00', era] = text.split(' ');
  const date = new Date(`${day}T${time}Z`);
  return era || Number.isNaN(date.getTime()) ? text : date;
}

/** PostgreSQL, read through a cursor. */
export const postgres: Database = {
  tablesQuery: `SELECT oid::regclass::text FROM pg_class WHERE relkind IN ('r', 'p', 'v', 'm') AND NOT relispartition
    AND relnamespace::regnamespace::text NOT IN ('pg_catalog', 'information_schema') ORDER BY 1`,

  async *run(url: string, query: string, signal?: AbortSignal): AsyncGenerator<ResultBatch> {
    const client = await connect(url);
    // Closing the connection fails the query that is being waited for.
    const close = (): Promise<void> => client.end();
    signal?.addEventListener('abort', close);
    try {
      signal?.throwIfAborted();
      await client.query(BEGIN);
      // The extended protocol takes one statement only, so a query cannot end the read-only transaction.
      await client.query({ text: `DECLARE stemma NO SCROLL CURSOR FOR ${query}`, queryMode: 'extended' });
      for (;;) {
        const { fields, rows } = await client.query({
          text: `FETCH ${BATCH_SIZE} FROM stemma`,
          rowMode: 'array',
        });
        if (rows.length === 0) return;
        yield { names: fields.map(({ name }) => name), rows };
      }
    } finally {
      signal?.removeEventListener('abort', close);
      await close();
    }
  },
};

async function connect(url: string): Promise<Client> {
  const { Client, types } = (await importOptional<{ default: Driver }>('pg', 'Reading from PostgreSQL'))
    .default;
  const getTypeParser = (type: number): Parser =>
    PARSERS.get(type) ??
    types.getTypeParser(type === DATE_ARRAY || type === TIMESTAMP_ARRAY ? TEXT_ARRAY : type);
  let client: Client | undefined;
  try {
    client = new Client({
      connectionString: driverUrl(url),
      connectionTimeoutMillis: CONNECT_MILLISECONDS,
      types: { getTypeParser },
    });
    // A lost connection also fails the next query, which reports it. Without a listener it would end the process.
    client.on('error', () => undefined);
    await client.connect();
    return client;
  } catch (error) {
    await client?.end();
    const message = messageOf((error as AggregateError).errors?.[0] ?? error);
    const problem = /password must be/.test(message) ? 'the server wants a password' : message;
    // The driver's error is not kept as the cause, because it may hold the whole URL.
    throw new StemmaError(
      'IO',
      `Cannot connect (${problem}). Check the URL, and give any password in it or in PGPASSWORD.`,
      { place: { file: withoutPassword(url) } },
    );
  }
}
