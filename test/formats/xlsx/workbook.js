import { deflateRawSync, gzipSync } from 'node:zlib';

/** Little-endian fields, each given as its width in bytes and its value. */
const fields = (...pairs) =>
  Buffer.concat(
    pairs.map(([width, value]) => {
      const bytes = Buffer.alloc(width);
      bytes.writeUIntLE(value, 0, Math.min(width, 4));
      return bytes;
    }),
  );

/** A zip archive of `{ name: content }`. `declare` may lie about the size of a file. */
export function zip(files, declare = (size) => size) {
  const [locals, directory] = [[], []];
  let offset = 0;
  for (const [path, content] of Object.entries(files)) {
    const [name, packed] = [Buffer.from(path), deflateRawSync(content)];
    const crc = gzipSync(content, { level: 1 }).subarray(-8).readUInt32LE();
    const shared = fields(
      [2, 20],
      [2, 0],
      [2, 8],
      [4, 0],
      [4, crc],
      [4, packed.length],
      [4, declare(Buffer.byteLength(content))],
      [4, name.length],
    );
    directory.push(fields([4, 0x02014b50], [2, 20]), shared, fields([10, 0], [4, offset]), name);
    locals.push(Buffer.concat([fields([4, 0x04034b50]), shared, name, packed]));
    offset += locals.at(-1).length;
  }
  const [listing, count] = [Buffer.concat(directory), locals.length];
  const end = fields(
    [4, 0x06054b50],
    [4, 0],
    [2, count],
    [2, count],
    [4, listing.length],
    [4, offset],
    [2, 0],
  );
  return Buffer.concat([...locals, listing, end]);
}

const related = (type, target) =>
  `<Relationships><Relationship Id="r1" Type="http://example.org/${type}" Target="${target}"/></Relationships>`;

/** The least workbook whose one sheet is the given XML. */
export const workbook = (sheet, declare) =>
  zip(
    {
      '_rels/.rels': related('officeDocument', 'xl/workbook.xml'),
      'xl/workbook.xml': '<workbook><sheets><sheet name="One" r:id="r1"/></sheets></workbook>',
      'xl/_rels/workbook.xml.rels': related('worksheet', 'one.xml'),
      'xl/one.xml': sheet,
    },
    declare,
  );

/** The XML of a sheet whose rows are lists of numbers and of XML for text. */
export function sheetOf(rows) {
  const cell = (value) =>
    typeof value === 'number' ? `<c><v>${value}</v></c>` : `<c t="inlineStr"><is>${value}</is></c>`;
  return `<worksheet><sheetData>${rows.map((row) => `<row>${row.map(cell).join('')}</row>`).join('')}</sheetData></worksheet>`;
}
