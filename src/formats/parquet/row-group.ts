import type { Compressors, DecodedArray, RowGroup } from 'hyparquet';
import { parquetRead } from 'hyparquet';
import type { Run } from '../../compute/run.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { checkPages, type ParquetFile } from './check-pages.js';

/** A row group is decoded whole, so its size is limited. */
const [MOST_VALUES, MOST_ROWS, MOST_BYTES] = [1 << 27, 1 << 25, 2 ** 31];

/** Decodes a row group, and returns the pages of each top-level field by its name. */
export async function readGroup(
  { file, metadata }: ParquetFile,
  group: RowGroup,
  run: Run,
): Promise<Map<string, DecodedArray[]>> {
  requireModest(group);
  const compressors = await compressorsFor(group);
  const rows = Number(group.num_rows);
  const fields = new Map<string, DecodedArray[]>();
  for (const { meta_data: chunk } of group.columns) {
    if (!chunk) throw new Error('a column is encrypted or kept in another file');
    await checkPages({ file, metadata }, chunk, compressors);
    fields.set(chunk.path_in_schema[0], []);
    await run.pause();
  }
  for (const [name, pages] of fields) {
    await parquetRead({
      file,
      metadata: { ...metadata, row_groups: [group], num_rows: group.num_rows },
      columns: [name],
      compressors,
      onChunk: ({ columnData }) => void pages.push(columnData),
    });
    if (pages.reduce((sum, page) => sum + page.length, 0) !== rows)
      throw new Error('a column lacks some rows');
    await run.pause();
  }
  return fields;
}

function requireModest({ columns, num_rows }: RowGroup): void {
  const total = (field: 'num_values' | 'total_uncompressed_size'): number =>
    columns.reduce((sum, { meta_data }) => sum + Math.abs(Number(meta_data?.[field] ?? 0)), 0);
  if (columns.length === 0 || !(num_rows > 0)) throw new Error('a row group has no columns or rows');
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
