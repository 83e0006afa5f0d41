import { oneIn, pick, repeatedly } from './choose.js';

/** Long enough that work which grows with its square passes the cap on time. */
export const STRETCHED_LENGTH = 200_000;

const hex = (text) => text.split(' ').map((digits) => Buffer.from(digits, 'hex'));

/** Extreme lengths and counts: of fixed width in both byte orders, and as varints. */
const COUNTS = hex(
  '00 01 7f 80 ff 0000 ffff 00000000 ffffffff ffffff7f 7fffffff 00000080 80000000 00000001 01000000 ' +
    'feff03 feffff0f feffff7f feffffff07 ffffffff0f ffffffffffffffffff01 ffffffffffffff7f 000000000000f07f',
);

const NUMBERS = '0 -1 00 0.5 255 65536 16777216 2147483647 4294967296 9007199254740993 1e308 1e999 NaN'.split(
  ' ',
);

const WORDS = [
  ...'\0\t\n\r\x1a\x1b "#&\'(,-./0:;<=>[\\]_{|}é\ufeff\u2028😀',
  ...[
    '\r\n',
    '\n\n',
    '""',
    '##',
    '\u0301\u0316',
    '\\u',
    '\\ud800',
    '__proto__',
    'constructor',
    'null',
    '{"a":',
    '<a>',
  ],
].map((word) => Buffer.from(word));

const spliced = (bytes, at, removed, added = []) =>
  Buffer.concat([bytes.subarray(0, at), Buffer.from(added), bytes.subarray(at + removed)]);

const overwritten = (bytes, at, added) => spliced(bytes, at, added.length, added);

const sliceOf = (random, bytes, at) => bytes.subarray(at, at + 1 + random.integer(pick(random, [2, 8, 64])));

const CHANGES = [
  (random, bytes, at) => overwritten(bytes, at, [bytes[at] ^ (1 << random.integer(8))]),
  (random, bytes, at) => overwritten(bytes, at, [random.integer(256)]),
  (random, bytes, at) => overwritten(bytes, at, pick(random, COUNTS)),
  (random, bytes, at) => overwritten(bytes, at, pick(random, WORDS)),
  (random, bytes, at) => spliced(bytes, at, 1, pick(random, COUNTS)),
  (random, bytes, at) => spliced(bytes, at, 0, pick(random, WORDS)),
  (random, bytes, at) => spliced(bytes, at, sliceOf(random, bytes, at).length),
  (random, bytes, at) => spliced(bytes, at, 0, sliceOf(random, bytes, random.integer(bytes.length))),
  (random, bytes, at) => (oneIn(random, 3) ? bytes.subarray(0, at) : spliced(bytes, at, 1)),
  (random, bytes, at) => {
    const number = /\d+/.exec(bytes.toString('latin1', at));
    return number ? spliced(bytes, at + number.index, number[0].length, pick(random, NUMBERS)) : bytes;
  },
];

const changed = (random, bytes) => pick(random, CHANGES)(random, bytes, random.integer(bytes.length));

/** Repeats a little of the content, which makes a long token, cell, row or file, or deep nesting. */
function stretched(random, bytes) {
  const at = oneIn(random, 8) ? 0 : random.integer(bytes.length + 1);
  const unit = at === bytes.length || oneIn(random, 3) ? pick(random, WORDS) : sliceOf(random, bytes, at);
  return spliced(bytes, at, 0, Buffer.alloc(STRETCHED_LENGTH - (STRETCHED_LENGTH % unit.length), unit));
}

/** A copy of some bytes, or of the UTF-8 of a text, with a few changes. */
export function damageBytes(random, content) {
  const bytes = Buffer.from(content);
  if (!oneIn(random, 25)) return repeatedly(random, bytes, changed);
  return stretched(random, oneIn(random, 2) ? changed(random, bytes) : bytes);
}

/** The same with every byte kept in its place, so that the offsets in a binary file stay true. */
export function damageInPlace(random, content) {
  const overwrite = (_, bytes) => CHANGES[random.integer(4)](random, bytes, random.integer(bytes.length));
  return repeatedly(random, Buffer.from(content), overwrite).subarray(0, content.length);
}

/** A text with a few changes. */
export const damageText = (random, text) => String(damageBytes(random, text));
