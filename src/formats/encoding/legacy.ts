/** Decodes the next chunk of a stream. A character may lie across chunks, until the last. */
export type Decoder = (bytes: Uint8Array, last: boolean) => string;

/** The upper halves of the code pages of MS-DOS, which Excel and the console of Windows still write. */
export const DOS_CODE_PAGES: ReadonlyMap<string, string> = new Map([
  [
    'ibm437',
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0',
  ],
  [
    'ibm850',
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0',
  ],
  [
    'ibm852',
    'ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐└┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\xad˝˛ˇ˘§÷¸°¨˙űŘř■\xa0',
  ],
]);

/** A decoder of a code page, by its standard name. Invalid bytes become U+FFFD. */
export function legacyDecoder(encoding: string): Decoder {
  const upperHalf = DOS_CODE_PAGES.get(encoding);
  if (upperHalf) return dosDecoder(upperHalf);
  // The Encoding Standard reads GBK as its superset, and Node does not.
  const decode = platformDecoder(encoding === 'gbk' ? 'gb18030' : encoding);
  return encoding === 'euc-kr' ? koreanDecoder(decode) : decode;
}

function platformDecoder(encoding: string): Decoder {
  const decoder = new TextDecoder(encoding);
  // Without `stream`, Node 20 reads windows-1252 as Latin-1.
  return (bytes, last) => decoder.decode(bytes, { stream: true }) + (last ? decoder.decode() : '');
}

function dosDecoder(upperHalf: string): Decoder {
  const decoder = new TextDecoder('utf-16le');
  return (bytes) =>
    decoder.decode(
      new Uint16Array(bytes).map((byte) => (byte < 0x80 ? byte : upperHalf.charCodeAt(byte - 0x80))),
    );
}

/** The characters of a two-byte code page whose first byte is in a range. */
export function charactersOfRows(
  encoding: string,
  firstRow: number,
  lastRow: number,
  firstCell = 0xa1,
): string {
  const bytes: number[] = [];
  for (let row = firstRow; row <= lastRow; row++) {
    for (let cell = firstCell; cell < 0xff; cell++) bytes.push(row, cell);
  }
  return new TextDecoder(encoding).decode(new Uint8Array(bytes));
}

/** Korean as Windows saves it. Node knows only the 2,350 syllables of EUC-KR, and misreads the other 8,822. */
function koreanDecoder(decodeEucKr: Decoder): Decoder {
  let lead = 0;
  return (chunk, last) => {
    const plain = new Uint8Array(chunk.length + 1);
    let [text, length] = ['', 0];
    for (const byte of chunk) {
      if (lead === 0 && byte >= 0x80) {
        lead = byte;
        continue;
      }
      if (lead !== 0 && (lead < 0xa1 || byte < 0xa1)) {
        text += decodeEucKr(plain.subarray(0, length), true) + addedSyllable(lead, byte);
        length = 0;
      } else {
        if (lead !== 0) plain[length++] = lead;
        plain[length++] = byte;
      }
      lead = 0;
    }
    return text + decodeEucKr(plain.subarray(0, length), true) + (last && lead !== 0 ? '\ufffd' : '');
  };
}

const [FIRST_SYLLABLE, SYLLABLES] = [0xac00, 11_172];

let addedSyllables: number[] | undefined;

function listAddedSyllables(): number[] {
  const rows = charactersOfRows('euc-kr', 0xb0, 0xc8);
  const known = new Uint8Array(SYLLABLES);
  for (let at = 0; at < rows.length; at++) known[rows.charCodeAt(at) - FIRST_SYLLABLE] = 1;
  const added: number[] = [];
  for (let at = 0; at < SYLLABLES; at++) if (!known[at]) added.push(FIRST_SYLLABLE + at);
  return added;
}

/** Code page 949 lists the syllables that EUC-KR lacks, in Unicode's order, in the pairs that it leaves free. */
function addedSyllable(lead: number, trail: number): string {
  addedSyllables ??= listAddedSyllables();
  // A row's cells are A to Z, a to z, and then 0x81 up: 178 in all, or 84 in a row that EUC-KR also uses.
  const isLetter = (trail | 0x20) >= 0x61 && (trail | 0x20) <= 0x7a;
  if (!isLetter && (trail <= 0x80 || trail === 0xff))
    return `\ufffd${trail < 0x80 ? String.fromCharCode(trail) : ''}`;
  const cell = trail - (trail > 0x80 ? 0x81 - 52 : trail > 0x60 ? 0x61 - 26 : 0x41);
  const rowStart = lead < 0xa1 ? (lead - 0x81) * 178 : 32 * 178 + (lead - 0xa1) * 84;
  return String.fromCharCode(addedSyllables[rowStart + cell] ?? 0xfffd);
}
