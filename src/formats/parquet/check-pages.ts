import type { AsyncBuffer, ColumnMetaData, Compressors, SchemaTree } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { decompressPage } from 'hyparquet/src/datapage.js';
import { getMaxDefinitionLevel, getMaxRepetitionLevel, getTreePath } from 'hyparquet/src/schema.js';
import { crc32 } from '../crc32.js';
import { ThriftCursor } from './thrift.js';

type PageHeader = ReturnType<typeof parquetHeader>;

/** The bytes of a page, after decompression, and what is needed to find its runs. */
interface PageContent {
  /** Each list of levels, with the highest level that it may hold. */
  readonly levels: readonly (readonly [Uint8Array, number])[];
  readonly values: Uint8Array;
}

/**
 * Checks the pages of a column against their checksums and the footer. The decoder believes every count that
 * it reads, so one wrong byte could make it fill the heap, which ends the process.
 */
export async function checkPages(
  file: AsyncBuffer,
  schema: SchemaTree,
  chunk: ColumnMetaData,
  compressors: Compressors | undefined,
): Promise<void> {
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const bytes = new Uint8Array(await file.slice(start, start + Number(chunk.total_compressed_size)));
  const path = getTreePath(schema, chunk.path_in_schema);
  const highest = [getMaxRepetitionLevel(path), getMaxDefinitionLevel(path)];
  const unpack = (part: Uint8Array, size: number): Uint8Array =>
    size === 0 ? part : decompressPage(part, size, chunk.codec, compressors);
  const reader = { view: new DataView(bytes.buffer), offset: 0 };
  let [valuesLeft, bytesLeft] = [Number(chunk.num_values), Number(chunk.total_uncompressed_size)];
  while (reader.offset < bytes.length - 1) {
    new ThriftCursor(bytes, reader.offset).skipStruct();
    const header = parquetHeader(reader);
    const { compressed_page_size: storedSize, uncompressed_page_size: size, crc } = header;
    bytesLeft -= size;
    if (!areCounts(storedSize, size, bytesLeft)) throw new Error('a page has the wrong size');
    const stored = bytes.subarray(reader.offset, reader.offset + storedSize);
    reader.offset += storedSize;
    if (crc !== undefined && crc32(stored) !== crc >>> 0) throw new Error('a page fails its checksum');
    if (header.type === 'DICTIONARY_PAGE') {
      if ((header.dictionary_page_header?.num_values ?? 0) > 8 * size)
        throw new Error('a dictionary is too short');
      continue;
    }
    const { num_values: count = -1 } = dataHeaderOf(header) ?? {};
    const { num_nulls: nulls } = header.data_page_header_v2 ?? { num_nulls: 0 };
    valuesLeft -= count;
    if (!areCounts(count, nulls, count - nulls, valuesLeft)) throw new Error('a page has the wrong count');
    const content =
      header.type === 'DATA_PAGE'
        ? splitVersion1(unpack(stored, size), highest)
        : splitVersion2(stored, header, highest, unpack);
    checkContent(content, count, chunk.type, dataHeaderOf(header)?.encoding);
  }
}

/** A damaged header can lack a field, or hold any type in it. */
function areCounts(...values: unknown[]): boolean {
  return values.every((value) => Number.isInteger(value) && (value as number) >= 0);
}

function dataHeaderOf(header: PageHeader): { num_values: number; encoding: string } | undefined {
  return header.type === 'DATA_PAGE' ? header.data_page_header : header.data_page_header_v2;
}

function checkContent({ levels, values }: PageContent, count: number, type: string, encoding = ''): void {
  for (const [runs, highest] of levels) {
    const found = highest > 0 ? checkRuns(runs, 32 - Math.clz32(highest), count) : count;
    if (found < count) throw new Error('a page lacks some levels');
  }
  if (encoding === 'DELTA_BINARY_PACKED' && values.length > 0) checkDeltas(values);
  if (!/^RLE$|_DICTIONARY$/.test(encoding)) return;
  // Booleans follow their length in four bytes, and positions in a dictionary follow their width in one.
  if (type === 'BOOLEAN') checkRuns(values.subarray(4), 1, count);
  else checkRuns(values.subarray(1), values[0], count);
}

/** Each list of levels follows its own length, inside what is compressed. */
function splitVersion1(page: Uint8Array, highest: readonly number[]): PageContent {
  const view = new DataView(page.buffer, page.byteOffset, page.length);
  let end = 0;
  const levels = highest.filter(Boolean).map((level) => {
    const start = end + 4;
    end = start + view.getUint32(end, true);
    return [page.subarray(start, end), level] as const;
  });
  return { levels, values: page.subarray(end) };
}

/** The header gives the lengths of the levels, and only the values are compressed. */
function splitVersion2(
  stored: Uint8Array,
  { data_page_header_v2: header, uncompressed_page_size: size }: PageHeader,
  [repetition, definition]: readonly number[],
  unpack: (part: Uint8Array, length: number) => Uint8Array,
): PageContent {
  const middle = header?.repetition_levels_byte_length ?? -1;
  const end = middle + (header?.definition_levels_byte_length ?? -1);
  if (!areCounts(middle, end - middle)) throw new Error('a page has the wrong size');
  return {
    levels: [
      [stored.subarray(0, middle), repetition],
      [stored.subarray(middle, end), definition],
    ],
    values: header?.is_compressed ? unpack(stored.subarray(end), size - end) : stored.subarray(end),
  };
}

/** Writers pad the last bit-packed run, some of them to a whole block. */
const MOST_PADDING = 4096;

/** Walks Parquet's hybrid of repeated and bit-packed runs, and returns how many values they hold. */
function checkRuns(bytes: Uint8Array, bitWidth: number, most: number): number {
  let count = 0;
  for (const cursor = new ThriftCursor(bytes); !cursor.done && count < most; ) {
    const header = cursor.varint();
    const length = Math.floor(header / 2);
    count += header % 2 ? 8 * length : length;
    cursor.position += header % 2 ? length * bitWidth : Math.ceil(bitWidth / 8);
    if (!(count <= most + MOST_PADDING)) throw new Error('a run is longer than its page');
  }
  return count;
}

/** Walks the blocks of delta encoding. Each has its least delta, the bit width of each miniblock, and those. */
function checkDeltas(bytes: Uint8Array): void {
  const cursor = new ThriftCursor(bytes);
  // The other two numbers of the header are the count and the first value.
  const [blockLength, miniblocks] = Array.from({ length: 4 }, () => cursor.varint());
  const bytesPerBit = blockLength / miniblocks / 8;
  if (!areCounts(bytesPerBit - 1)) throw new Error('a block has the wrong size');
  while (!cursor.done) {
    cursor.varint();
    const widths = bytes.subarray(cursor.position, cursor.position + miniblocks);
    cursor.position += miniblocks + bytesPerBit * widths.reduce((sum, width) => sum + width, 0);
  }
}
