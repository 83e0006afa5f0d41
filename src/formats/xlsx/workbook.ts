import type { Run } from '../../compute/run.js';
import { StemmaError } from '../../errors/stemma-error.js';
import { damaged } from '../compression.js';
import { parseXml, RichText, unescapeXml } from './xml.js';
import type { ZipArchive } from './zip.js';

/** The shared strings and styles are held in memory, so their unpacked size is limited. */
const LARGEST_SHARED_PART = 1 << 30;

/** A sheet of cells, as the workbook lists it. */
export interface Sheet {
  readonly name: string;
  /** Its file in the archive. */
  readonly path: string;
  readonly hidden: boolean;
}

/** What a number stands for under some format. */
export type NumberStyle = 'number' | 'date' | 'time';

/** What all sheets of a workbook share (ECMA-376, part 1, section 18). */
export interface Workbook {
  readonly zip: ZipArchive;
  readonly sheets: readonly Sheet[];
  readonly strings: readonly string[];
  readonly styles: readonly NumberStyle[];
  /** Whether dates count from 1904, as old versions for the Mac did. */
  readonly from1904: boolean;
}

interface Relationship {
  readonly id: string;
  /** The last word of its type, such as `worksheet`. */
  readonly type: string;
  readonly path: string;
}

/** Reads all of a workbook but the cells of its sheets. */
export async function readWorkbook(zip: ZipArchive, run: Run): Promise<Workbook> {
  const place = { file: zip.file };
  const main = (await readRelationships(zip, '', run)).find(({ type }) => type === 'officeDocument')?.path;
  if (!main?.endsWith('.xml')) {
    throw new StemmaError('BAD_DATA', 'This is not an xlsx workbook. Save it as one, or as CSV.', { place });
  }
  const related = await readRelationships(zip, main, run);
  const worksheets = new Map(
    related.filter(({ type }) => type === 'worksheet').map(({ id, path }) => [id, path]),
  );
  const sheets: Sheet[] = [];
  const listed = new Set<string>();
  let from1904 = false;
  const open = (element: string, attributes: () => Record<string, string>): void => {
    if (element === 'workbookPr') from1904 ||= ['1', 'true'].includes(attributes().date1904);
    if (element !== 'sheet') return;
    const { name = '', state = 'visible', ...others } = attributes();
    const path = worksheets.get(Object.entries(others).find(([key]) => key.endsWith(':id'))?.[1] ?? '');
    if (!path) return;
    if (listed.has(path.toLowerCase())) throw damaged(zip.file, 'it lists a sheet twice');
    listed.add(path.toLowerCase());
    sheets.push({ name: unescapeXml(name), path, hidden: state !== 'visible' });
  };
  await parseXml(zip, requireSmall(zip, main), { open }, run);
  if (sheets.length === 0) throw damaged(zip.file, 'it has no sheet of cells');

  const [strings, styles] = ['sharedStrings', 'styles'].map((wanted) => {
    const path = related.find(({ type }) => type === wanted)?.path;
    // A cell shows that shared text is missing, but without their styles dates would pass for numbers.
    if (path && wanted === 'styles' && !zip.sizeOf(path)) throw damaged(zip.file, 'its styles are missing');
    return path && zip.sizeOf(path) ? requireSmall(zip, path) : undefined;
  });
  return {
    zip,
    sheets,
    from1904,
    strings: strings ? await readStrings(zip, strings, run) : [],
    styles: styles ? await readStyles(zip, styles, run) : [],
  };
}

function requireSmall(zip: ZipArchive, path: string): string {
  if ((zip.sizeOf(path) ?? 0) <= LARGEST_SHARED_PART) return path;
  throw new StemmaError(
    'LIMIT',
    'Its shared text or styles unpack to more than 1 GiB. Save the table as CSV.',
    {
      place: { file: zip.file },
    },
  );
}

async function readRelationships(zip: ZipArchive, owner: string, run: Run): Promise<Relationship[]> {
  const folder = owner.slice(0, owner.lastIndexOf('/') + 1);
  const path = `${folder}_rels/${owner.slice(folder.length)}.rels`;
  const found: Relationship[] = [];
  const open = (element: string, attributes: () => Record<string, string>): void => {
    if (element !== 'Relationship') return;
    const { Id: id, Type: type = '', Target: target = '' } = attributes();
    const path = target.startsWith('/') ? target.slice(1) : folder + target.replace(/^\.\//, '');
    found.push({ id, type: type.slice(type.lastIndexOf('/') + 1), path: unescapeXml(path) });
  };
  if (zip.sizeOf(path)) await parseXml(zip, requireSmall(zip, path), { open }, run);
  return found;
}

async function readStrings(zip: ZipArchive, path: string, run: Run): Promise<string[]> {
  const strings: string[] = [];
  const text = new RichText();
  const close = (name: string): void =>
    name === 'si' ? void strings.push(text.take().trim()) : text.close(name);
  await parseXml(
    zip,
    path,
    { open: (name) => text.open(name), text: (piece) => text.add(piece), close },
    run,
  );
  return strings;
}

async function readStyles(zip: ZipArchive, path: string, run: Run): Promise<NumberStyle[]> {
  const custom = new Map<number, NumberStyle>();
  const formats: number[] = [];
  let section = '';
  const open = (element: string, attributes: () => Record<string, string>): void => {
    if (['numFmts', 'cellStyleXfs', 'cellXfs', 'dxfs'].includes(element)) section = element;
    if (section === 'cellXfs' && element === 'xf') formats.push(Number(attributes().numFmtId));
    if (section === 'numFmts' && element === 'numFmt') {
      const { numFmtId, formatCode = '' } = attributes();
      custom.set(Number(numFmtId), styleOfCode(unescapeXml(formatCode)));
    }
  };
  await parseXml(zip, path, { open }, run);
  return formats.map((id) => custom.get(id) ?? builtInStyle(id));
}

/** The formats that have no code in the file. Those from 27 up are East Asian. */
function builtInStyle(id: number): NumberStyle {
  const within = (least: number, most: number): boolean => id >= least && id <= most;
  if (within(18, 21) || within(32, 33) || within(45, 47)) return 'time';
  return within(14, 22) || within(27, 36) || within(50, 58) ? 'date' : 'number';
}

function styleOfCode(code: string): NumberStyle {
  // Quoted and escaped text, and brackets that hold a colour or a currency, say nothing of the value.
  const bare = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|General/gi, '');
  if (/[dy]/i.test(bare)) return 'date';
  if (/[hs]/i.test(bare)) return 'time';
  return /m/i.test(bare) ? 'date' : 'number';
}
