import type {
  AsyncBuffer,
  ColumnChunk,
  ColumnMetaData,
  Compressors,
  DecodedArray,
  FileMetaData,
  RowGroup,
  SchemaElement,
  SchemaTree,
} from 'hyparquet';
import { parquetRead } from 'hyparquet';
import type { Run } from '../../compute/run.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { checkPages } from './check-pages.js';

/** A row group is decoded whole, so its size is limited. */
const [MOST_VALUES, MOST_ROWS, MOST_BYTES] = [1 << 27, 1 << 25, 2 ** 31];

/** A call of the decoder holds the event loop, and takes time with the square of the fields that it is shown. */
const [VALUES_AT_ONCE, FIELDS_AT_ONCE] = [1 << 18, 128];

/** An open Parquet file. */
export interface ParquetFile {
  readonly file: AsyncBuffer;
  readonly metadata: FileMetaData;
  readonly schema: SchemaTree;
}

/** A top-level field, with its columns in one row group. */
interface Field {
  readonly tree: SchemaTree;
  readonly columns: ColumnChunk[];
  readonly pages: DecodedArray[];
}

/** Decodes a row group, and returns the pages of each top-level field by its name. */
export async function readGroup(
  parquet: ParquetFile,
  group: RowGroup,
  run: Run,
): Promise<Map<string, DecodedArray[]>> {
  requireModest(group);
  const compressors = await compressorsFor(group);
  const fields = fieldsOf(parquet.schema, group);
  for (const batch of batchesOf(fields.values())) {
    const schema = { ...parquet.schema, children: batch.map(({ tree }) => tree) };
    const columns = batch.flatMap((field) => field.columns);
    for (const column of columns) {
      await checkPages(parquet.file, schema, metadataOf(column), compressors);
      await run.pause();
    }
    await parquetRead({
      file: parquet.file,
      metadata: {
        ...parquet.metadata,
        schema: [{ ...schema.element, num_children: batch.length }, ...schema.children.flatMap(elementsOf)],
        row_groups: [{ ...group, columns }],
        num_rows: group.num_rows,
      },
      compressors,
      onChunk: ({ columnName, columnData }) => void fields.get(columnName)?.pages.push(columnData),
    });
    await run.pause();
  }
  for (const { pages } of fields.values()) {
    const rows = pages.reduce((sum, page) => sum + page.length, 0);
    if (rows !== Number(group.num_rows)) raise('a column lacks some rows');
  }
  return new Map(Array.from(fields, ([name, { pages }]) => [name, pages]));
}

function fieldsOf({ children }: SchemaTree, { columns }: RowGroup): Map<string, Field> {
  const fields = new Map<string, Field>(
    children.map((tree) => [tree.element.name, { tree, columns: [], pages: [] }]),
  );
  for (const column of columns) {
    const field = fields.get(metadataOf(column).path_in_schema[0]) ?? raise('a column is not in its schema');
    field.columns.push(column);
  }
  return fields;
}

function* batchesOf(fields: Iterable<Field>): Generator<Field[]> {
  let [batch, values] = [[] as Field[], 0];
  for (const field of fields) {
    for (const column of field.columns) values += Number(metadataOf(column).num_values);
    if (batch.push(field) < FIELDS_AT_ONCE && values < VALUES_AT_ONCE) continue;
    yield batch;
    [batch, values] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}

/** A tree as a footer lists it. */
function elementsOf({ element, children }: SchemaTree): SchemaElement[] {
  return [element, ...children.flatMap(elementsOf)];
}

function metadataOf({ meta_data }: ColumnChunk): ColumnMetaData {
  return meta_data ?? raise('a column is encrypted');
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
