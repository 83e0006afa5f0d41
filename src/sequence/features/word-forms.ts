/** Makes a simpler form of a word, which other words share. */
export type WordForm = (word: string) => string;

/** The longest prefix or suffix, in characters. */
export const LONGEST_AFFIX = 9;

/** The form with a name such as `lower` or `suffix3`, if there is one. */
export function wordForm(name: string): WordForm | undefined {
  if (name === 'lower') return (word) => word.toLowerCase();
  if (name === 'shape') return (word) => shapeOf(word, 4);
  if (name === 'outline') return (word) => shapeOf(word, 1);
  const [, side, digit] = /^(prefix|suffix)([1-9])$/.exec(name) ?? [];
  const length = Number(digit);
  if (side === 'prefix') return (word) => prefixOf(word, length);
  return side === 'suffix' ? (word) => suffixOf(word, length) : undefined;
}

function isLowSurrogate(code: number): boolean {
  return (code & 0xfc00) === 0xdc00;
}

function prefixOf(word: string, length: number): string {
  let end = 0;
  for (; length > 0 && end < word.length; length--) end += isLowSurrogate(word.charCodeAt(end + 1)) ? 2 : 1;
  return word.slice(0, end);
}

function suffixOf(word: string, length: number): string {
  let start = word.length;
  for (; length > 0 && start > 0; length--) start -= isLowSurrogate(word.charCodeAt(start - 1)) ? 2 : 1;
  return word.slice(Math.max(start, 0));
}

/** A word with each character replaced by its class, and runs of one class cut short: `McCoy-7` is `XxXxx-d`. */
function shapeOf(word: string, longestRun: number): string {
  let [shape, last, run] = ['', '', 0];
  for (const character of word) {
    const next = classOf(character);
    if (next === '') continue;
    run = next === last ? run + 1 : 1;
    last = next;
    if (run <= longestRun) shape += next;
  }
  return shape;
}

/** `X` for a capital, `x` for a small letter, `a` for a letter without case, `d` for a digit, nothing for a mark. */
function classOf(character: string): string {
  const code = character.charCodeAt(0);
  if (code >= 0x61 && code <= 0x7a) return 'x';
  if (code >= 0x41 && code <= 0x5a) return 'X';
  if (code < 0x80) return code >= 0x30 && code <= 0x39 ? 'd' : character;
  if (/\p{Ll}/u.test(character)) return 'x';
  if (/[\p{Lu}\p{Lt}]/u.test(character)) return 'X';
  if (/\p{L}/u.test(character)) return 'a';
  if (/\p{N}/u.test(character)) return 'd';
  return /\p{M}/u.test(character) ? '' : character;
}
