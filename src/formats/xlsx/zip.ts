import { StemmaError } from '../../errors/stemma-error.js';
import { chunksOf } from '../bytes.js';
import { damaged, inflate } from '../compression.js';
import { crc32 } from '../crc32.js';
import type { RandomAccess } from '../format.js';

const [END, END_64_LOCATOR, DIRECTORY_ENTRY] = [0x06054b50, 0x07064b50, 0x02014b50];
const [STORED, DEFLATED] = [0, 8];
/** In a 32-bit field, this says that the value is in a ZIP64 record. */
const IN_ZIP64 = 0xffffffff;
const LONGEST_END = 22 + 0xffff + 20;

/** Real workbooks unpack to less than 50 times their size, and deflate can reach 1,000. */
const MOST_EXPANSION = 200;
const ANY_EXPANSION_BYTES = 1 << 24;

interface Entry {
  readonly crc: number;
  readonly method: number;
  readonly size: number;
  readonly storedSize: number;
  readonly offset: number;
}

/** Streams single files out of a zip archive, by its central directory (PKWARE's APPNOTE, section 4.3). */
export class ZipArchive {
  private constructor(
    readonly file: string,
    private readonly access: RandomAccess,
    private readonly entries: ReadonlyMap<string, Entry>,
  ) {}

  static async open(file: string, access: RandomAccess): Promise<ZipArchive> {
    try {
      const entries = readDirectory(await findDirectory(access));
      const unpacked = [...entries.values()].reduce((sum, { size }) => sum + size, 0);
      if (unpacked <= Math.max(ANY_EXPANSION_BYTES, MOST_EXPANSION * access.size))
        return new ZipArchive(file, access, entries);
      throw new StemmaError(
        'LIMIT',
        `It unpacks to more than ${MOST_EXPANSION} times its size, which no real workbook does. Save the table as CSV.`,
        { place: { file } },
      );
    } catch (cause) {
      throw damaged(file, cause);
    }
  }

  /** The unpacked size of a file, if the archive has it. Case does not matter in names. */
  sizeOf(name: string): number | undefined {
    return this.entries.get(name.toLowerCase())?.size;
  }

  /** Yields a file's content, and never more of it than {@link sizeOf} says. */
  async *read(name: string): AsyncGenerator<Uint8Array> {
    const { file, access } = this;
    const entry = this.entries.get(name.toLowerCase());
    if (!entry || entry.offset + 30 > access.size) throw damaged(file, 'a part of it is missing');
    if (entry.method !== STORED && entry.method !== DEFLATED) {
      throw new StemmaError('BAD_DATA', 'It is compressed in an unusual way. Save it again.', {
        place: { file },
      });
    }
    const local = await viewOf(access, entry.offset, entry.offset + 30);
    const start = entry.offset + 30 + local.getUint16(26, true) + local.getUint16(28, true);
    const stored = chunksOf(access, { start, end: Math.min(start + entry.storedSize, access.size) });
    let [size, crc] = [0, 0];
    for await (const chunk of entry.method === STORED ? stored : inflate(stored, 'deflate-raw', file)) {
      size += chunk.length;
      if (size > entry.size) break;
      crc = crc32(chunk, crc);
      yield chunk;
    }
    if (size !== entry.size) throw damaged(file, 'a part of it has the wrong size');
    if (crc !== entry.crc) throw damaged(file, 'a part of it fails its checksum');
  }
}

async function viewOf(access: RandomAccess, start: number, end: number): Promise<DataView> {
  if (start < 0 || end > access.size) throw new Error('it points outside itself');
  const bytes = await access.slice(start, end);
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

function uint64(view: DataView, at: number): number {
  return Number(view.getBigUint64(at, true));
}

async function findDirectory(access: RandomAccess): Promise<DataView> {
  const tail = await viewOf(access, Math.max(access.size - LONGEST_END, 0), access.size);
  let end = tail.byteLength - 22;
  while (end >= 0 && tail.getUint32(end, true) !== END) end--;
  if (end < 0) throw new Error('it does not end as a zip archive does');
  if (end < 20 || tail.getUint32(end - 20, true) !== END_64_LOCATOR) {
    const start = tail.getUint32(end + 16, true);
    return viewOf(access, start, start + tail.getUint32(end + 12, true));
  }
  const record = await viewOf(access, uint64(tail, end - 12), uint64(tail, end - 12) + 56);
  return viewOf(access, uint64(record, 48), uint64(record, 48) + uint64(record, 40));
}

function readDirectory(view: DataView): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  const decoder = new TextDecoder();
  for (let at = 0; at < view.byteLength && view.getUint32(at, true) === DIRECTORY_ENTRY; ) {
    const [nameLength, extraLength, commentLength] = [28, 30, 32].map((field) =>
      view.getUint16(at + field, true),
    );
    const extra = at + 46 + nameLength;
    let wide = zip64Values(view, extra, extra + extraLength);
    const [size, storedSize, offset] = [24, 20, 42].map((field) => {
      const value = view.getUint32(at + field, true);
      if (value !== IN_ZIP64) return value;
      wide += 8;
      return uint64(view, wide - 8);
    });
    const name = decoder.decode(new Uint8Array(view.buffer, view.byteOffset + at + 46, nameLength));
    entries.set(name.toLowerCase().replaceAll('\\', '/'), {
      crc: view.getUint32(at + 16, true),
      method: view.getUint16(at + 10, true),
      size,
      storedSize,
      offset,
    });
    at = extra + extraLength + commentLength;
  }
  return entries;
}

/** Where the values of the ZIP64 field start among an entry's extra fields. */
function zip64Values(view: DataView, start: number, end: number): number {
  let at = start;
  while (at + 4 <= end && view.getUint16(at, true) !== 1) at += 4 + view.getUint16(at + 2, true);
  return at + 4;
}
