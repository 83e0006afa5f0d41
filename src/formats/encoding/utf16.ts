// Tells UTF-16 without a byte-order mark from 8-bit text that holds some NULs, and from binary data.
import { surprise } from './surprise.js';
import { tryUtf8, wholeUtf8Length } from './unicode.js';
import { WRITING_SYSTEMS } from './writing-systems.js';

const SAMPLE_UNITS = 4096;

/** Tab, line feed, carriage return and escape, which 8-bit text has too. */
const USUAL_CONTROLS = [0x09, 0x0a, 0x0d, 0x1b];

/** In nats for each character: between what everyday and rare CJK characters cost. */
const MOST_CJK_SURPRISE = 11;

/** The kind of UTF-16 that some bytes are in, if they have its zeros and read as text in it. */
export function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, 2 * Math.min(bytes.length >> 1, SAMPLE_UNITS));
  if (!sample.includes(0)) return undefined;
  const zeros = sample.filter((byte) => byte === 0).length;
  if (zeros < sample.length / 6 && isPlainText(sample)) return undefined;
  // Spaces, digits and line ends put a zero in the upper byte of their unit. Binary data has zeros anywhere.
  return ['utf-16le', 'utf-16be']
    .map((encoding, low) => ({ encoding, ascii: asciiUnits(sample, low) }))
    .filter(({ ascii }) => ascii >= Math.max(sample.length / 400, zeros / 4))
    .sort((a, b) => b.ascii - a.ascii)
    .find(({ encoding }) => isText(new TextDecoder(encoding).decode(sample)))?.encoding;
}

/** Whether some bytes are UTF-8 or nearly all ASCII, with no unusual control character but NUL. */
function isPlainText(sample: Uint8Array): boolean {
  const isPlain = (byte: number): boolean => byte === 0 || byte >= 0x20 || USUAL_CONTROLS.includes(byte);
  if (!sample.every(isPlain)) return false;
  const beyondAscii = sample.filter((byte) => byte >= 0x80).length;
  return (
    beyondAscii < sample.length / 10 || tryUtf8(sample.subarray(0, wholeUtf8Length(sample))) !== undefined
  );
}

/** How many units are ASCII if byte `low` of each is its lower one, or 0 if any is a control below the tab. */
function asciiUnits(sample: Uint8Array, low: number): number {
  let count = 0;
  for (let at = 0; at < sample.length; at += 2) {
    if (sample[at + 1 - low] !== 0) continue;
    if (sample[at + low] < 0x09) return 0;
    if (sample[at + low] < 0x80) count++;
  }
  return count;
}

function isText(reading: string): boolean {
  // Alphabets lie below U+2000, where pairs of printable 8-bit characters never fall.
  const wide = reading.match(/[\u2000-\ud7ff\ue000-\uffff]+/g) ?? [];
  const count = wide.join('').length;
  if (count <= reading.length / 2) return true;
  return wide.reduce((sum, run) => sum + cjkSurprise(run), 0) < MOST_CJK_SURPRISE * count;
}

function cjkSurprise(run: string): number {
  const systems = WRITING_SYSTEMS.filter(({ kind }) => kind === 'cjk');
  return Math.min(...systems.map((system) => surprise(run, system, Number.POSITIVE_INFINITY)));
}
