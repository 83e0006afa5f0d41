import type { AsyncBuffer, Compressors, DecodedArray, FileMetaData, RowGroup, SchemaTree } from 'hyparquet';
import { parquetRead } from 'hyparquet';
import type { Run } from '../../compute/run.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { checkPages } from './check-pages.js';

/** A row group is decoded whole, so its size is limited. */
const [MOST_VALUES, MOST_ROWS, MOST_BYTES] = [1 << 27, 1 << 25, 2 ** 31];

/** Each call of the decoder goes through the whole schema and holds the event loop, so short columns share one. */
const VALUES_AT_ONCE = 1 << 18;

/** An open Parquet file. */
export interface ParquetFile {
  readonly file: AsyncBuffer;
  readonly metadata: FileMetaData;
  readonly schema: SchemaTree;
}

/** Decodes a row group, and returns the pages of each top-level field by its name. */
export async function readGroup(
  { file, metadata, schema }: ParquetFile,
  group: RowGroup,
  run: Run,
): Promise<Map<string, DecodedArray[]>> {
  requireModest(group);
  const compressors = await compressorsFor(group);
  const fields = new Map<string, DecodedArray[]>();
  let [waiting, waitingValues] = [new Set<string>(), 0];

  async function decodeWaiting(): Promise<void> {
    await parquetRead({
      file,
      metadata: { ...metadata, row_groups: [group], num_rows: group.num_rows },
      columns: [...waiting],
      compressors,
      onChunk: ({ columnName, columnData }) => void fields.get(columnName)?.push(columnData),
    });
    [waiting, waitingValues] = [new Set(), 0];
    await run.pause();
  }

  const chunks = group.columns.map(({ meta_data }) => meta_data ?? raise('a column is encrypted'));
  for (const chunk of chunks) {
    await checkPages(file, schema, chunk, compressors);
    await run.pause();
  }
  for (const {
    path_in_schema: [name],
    num_values,
  } of chunks) {
    if (fields.has(name)) continue;
    fields.set(name, []);
    waiting.add(name);
    waitingValues += Number(num_values);
    if (waitingValues >= VALUES_AT_ONCE) await decodeWaiting();
  }
  if (waiting.size > 0) await decodeWaiting();
  for (const pages of fields.values()) {
    const rows = pages.reduce((sum, page) => sum + page.length, 0);
    if (rows !== Number(group.num_rows)) raise('a column lacks some rows');
  }
  return fields;
}

function raise(problem: string): never {
  throw new Error(problem);
}

function requireModest({ columns, num_rows }: RowGroup): void {
  const total = (field: 'num_values' | 'total_uncompressed_size'): number =>
    columns.reduce((sum, { meta_data }) => sum + Math.abs(Number(meta_data?.[field] ?? 0)), 0);
  if (columns.length === 0 || !(num_rows > 0)) raise('a row group has no columns or rows');
  if (
    num_rows <= MOST_ROWS &&
    total('num_values') <= MOST_VALUES &&
    total('total_uncompressed_size') <= MOST_BYTES
  )
    return;
  throw new StemmaError(
    'LIMIT',
    'A row group has more than 2^25 rows, 2^27 values or 2 GiB. Write the file again with smaller row groups.',
  );
}

async function compressorsFor({ columns }: RowGroup): Promise<Compressors | undefined> {
  const builtIn = columns.every(({ meta_data }) =>
    ['SNAPPY', 'UNCOMPRESSED'].includes(meta_data?.codec ?? ''),
  );
  if (builtIn) return undefined;
  // The package's own Snappy would start WebAssembly, for a codec that the reader has already.
  return { ...(await import('hyparquet-compressors')).compressors, SNAPPY: undefined };
}
