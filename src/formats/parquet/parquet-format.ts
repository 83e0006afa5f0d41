import type { AsyncBuffer, DecodedArray, SchemaElement, SchemaTree } from 'hyparquet';
import { builtIn } from '../../core/components/component.js';
import type { Reading } from '../../core/data/reading.js';
import { type Cell, TableRow } from '../../core/data/row.js';
import type { Sample } from '../../core/data/source.js';
import { locate } from '../../errors/stemma-error.js';
import { hasSignature, openRandomAccess } from '../bytes.js';
import { cellOf } from '../cells.js';
import { damaged } from '../compression.js';
import {
  BATCH_SIZE,
  type ByteSource,
  type Claim,
  type FileStart,
  Format,
  type RandomAccess,
} from '../format.js';
import { requireDistinct } from '../table-layout.js';
import type { ParquetFile } from './row-group.js';
import { ThriftCursor } from './thrift.js';

const SHORTEST_READ = 1 << 18;

/** A file ends with the length of its footer and its signature. */
const TRAILER_BYTES = 8;

/** A column of the table: a top-level field of the file, or a field inside a struct. */
interface Column {
  readonly path: readonly string[];
  readonly read: (value: unknown) => Cell;
}

/** Apache Parquet. One row group at a time is in memory. The fields of a struct become `struct.field`. */
export class ParquetFormat extends Format<TableRow> {
  static readonly definition = builtIn({ type: 'parquet', help: 'A table in Apache Parquet.' });
  static override readonly extensions = ['parquet', 'pq'];

  static override claim({ bytes }: FileStart): Claim | undefined {
    // Text may start with these four letters too, but not go on with a control character.
    return hasSignature(bytes, 'PAR1') && bytes[4] > 13 && bytes[4] < 32 ? 'certain' : undefined;
  }

  readonly inputKind = 'table';

  async *read(bytes: ByteSource, reading: Reading): AsyncGenerator<readonly Sample<TableRow>[]> {
    const file = bytes.name;
    const fail = (cause: unknown): never => {
      reading.run.signal?.throwIfAborted();
      throw locate(damaged(file, cause), { file });
    };
    const parquet = await readFooter(bufferOver(await openRandomAccess(bytes, reading))).catch(fail);
    const columns = parquet.schema.children.flatMap(columnsOf);
    const header = { names: columns.map(({ path }) => path.join('.')) };
    requireDistinct(header.names, { file });
    const { readGroup } = await import('./row-group.js');
    let first = 0;
    for (const group of parquet.metadata.row_groups) {
      const count = Number(group.num_rows);
      if (count === 0) continue;
      const pages = await readGroup(parquet, group, reading.run).catch(fail);
      const fields = columns.map(({ path }) => valuesIn(pages.get(path[0]) as DecodedArray[]));
      for (let start = 0; start < count; start += BATCH_SIZE) {
        await reading.run.pause();
        yield Array.from({ length: Math.min(BATCH_SIZE, count - start) }, (_, offset) => ({
          input: new TableRow(
            header,
            columns.map(({ read }, column) => read(fields[column]())),
          ),
          place: { file, row: first + start + offset + 1 },
        }));
      }
      first += count;
    }
  }
}

/** The columns of a wide table are small and lie side by side, so a short read fetches what follows it too. */
function bufferOver({ size, slice }: RandomAccess): AsyncBuffer {
  let held = { start: 0, end: 0, bytes: Promise.resolve<Uint8Array>(new Uint8Array(0)) };
  return {
    byteLength: size,
    async slice(start, end = size) {
      if (!(start >= 0 && start <= end && end <= size)) throw new Error('it points outside itself');
      if (start < held.start || end > held.end) {
        const further = Math.min(Math.max(end, start + SHORTEST_READ), size);
        held = { start, end: further, bytes: slice(start, further) };
      }
      const offset = start - held.start;
      return new Uint8Array((await held.bytes).subarray(offset, offset + end - start)).buffer;
    },
  };
}

async function readFooter(buffer: AsyncBuffer): Promise<ParquetFile> {
  const { parquetMetadata, parquetSchema } = await import('hyparquet');
  const end = buffer.byteLength - TRAILER_BYTES;
  const trailer = await buffer.slice(end);
  if (!hasSignature(new Uint8Array(trailer, 4), 'PAR1')) throw new Error('it does not end as Parquet does');
  const footer = await buffer.slice(end - new DataView(trailer).getUint32(0, true));
  new ThriftCursor(new Uint8Array(footer)).skipStruct();
  const metadata = parquetMetadata(footer);
  const rows = metadata.row_groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
  if (rows !== Number(metadata.num_rows)) throw new Error('its counts of rows disagree');
  return { file: buffer, metadata, schema: parquetSchema(metadata) };
}

function columnsOf({ element, children, path }: SchemaTree): Column[] {
  const plain = !element.converted_type && !element.logical_type && element.repetition_type !== 'REPEATED';
  if (plain && children.length > 0) return children.flatMap(columnsOf);
  const convert = takeOverLongInteger(element) ? integerOf : cellOf;
  if (path.length === 1) return [{ path, read: convert }];
  const inside = (value: unknown, key: string): unknown =>
    (value as Record<string, unknown> | undefined)?.[key];
  return [{ path, read: (value) => convert(path.slice(1).reduce(inside, value)) }];
}

/** The library rounds every decimal to a double. Taking the type off a long whole one leaves its digits to us. */
function takeOverLongInteger(element: SchemaElement): boolean {
  const { converted_type, scale, precision = 0, type } = element;
  if (converted_type !== 'DECIMAL' || scale || precision < 16 || type === 'BYTE_ARRAY') return false;
  element.converted_type = undefined;
  element.logical_type = undefined;
  return true;
}

/** The cell of an integer that may be held as big-endian bytes in two's complement. */
function integerOf(value: unknown): Cell {
  if (!(value instanceof Uint8Array)) return cellOf(value);
  const unsigned = value.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  return cellOf(BigInt.asIntN(8 * value.length, unsigned));
}

/** A function that gives the values in some pages, one on each call. */
function valuesIn(pages: readonly DecodedArray[]): () => unknown {
  let [page, position] = [0, 0];
  return () => {
    for (; position === pages[page].length; position = 0) page++;
    return pages[page][position++];
  };
}
