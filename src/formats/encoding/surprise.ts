import type { WritingSystem } from './writing-systems.js';

// All costs are in nats. They are round figures from how text is written.
const ASCII = 3;
const FOREIGN_LETTER = 13;
const USUAL_SYMBOL = 6;
const RARE_SYMBOL = 9;
const NOT_TEXT = 18;
/** Added for a neighbour that spelling forbids, as with a capital after a small letter. */
const MISPLACED = 6;
const [FREQUENT_CJK, EVERYDAY_CJK, RARE_CJK] = [5.5, 9, 14];

/** Punctuation that can stand between two letters, and other marks that can touch one. */
const JOINERS = '’´–—…·\xa0\xad،־';
const QUOTES = '“”‘„‚«»¿¡®™°²³ºªµ؟';
const SYMBOLS = '€£©•§±×½№';
const RARE_SYMBOLS = '¥¢¼¾¹÷‰†‡‹›¶¬¦¨';
const CJK_PUNCTUATION = '，。、：；！？（）「」『』《》【】“”‘’…—・·～％\u3000';

const isLetter = (character: string): boolean =>
  character.toLowerCase() !== character.toUpperCase()
    ? character !== 'µ'
    : character >= '\u05d0' && character < '\u0e4f' && !'،؟'.includes(character);
const isCapital = (character: string): boolean => character !== character.toLowerCase();
const isAsciiLetter = (character: string): boolean => character < '\x80' && isLetter(character);

/**
 * How unlikely a text is in the likeliest language of a system, as minus ln of its probability under a rough model
 * of spelling. Readings of the same bytes can be compared by it. The count stops once it passes `limit`.
 */
export function surprise(text: string, system: WritingSystem, limit: number): number {
  // Only which letters occur depends on the language, so they are set aside until the rest is known to be likely.
  let letters = '';
  let total = 0;
  for (let at = 0; at < text.length && total <= limit; at++) {
    const character = text[at];
    if (character < '\x80') {
      total += ASCII;
      continue;
    }
    const before = at > 0 ? text[at - 1] : ' ';
    const after = at + 1 < text.length ? text[at + 1] : ' ';
    if (system.kind === 'cjk') total += cjkCost(character, before, after, system);
    else if (!isLetter(character)) total += symbolCost(character, before, after);
    else {
      total += placeCost(character, before, after, system);
      letters += character;
    }
  }
  if (total > limit) return total;
  return (
    total + Math.min(...system.languages.map((language) => identityCost(letters, language, limit - total)))
  );
}

function identityCost(letters: string, language: string, limit: number): number {
  // The frequencies of an alphabet fall off about geometrically, thirtyfold from first to last.
  const scale = language.length / 3.5;
  let total = 0;
  for (let at = 0; at < letters.length && total <= limit; at++) {
    const rank = Math.max(language.indexOf(letters[at]), language.indexOf(letters[at].toLowerCase()));
    total += rank < 0 ? FOREIGN_LETTER : Math.log(scale + 0.5) + rank / scale;
  }
  return total;
}

function placeCost(letter: string, before: string, after: string, { kind }: WritingSystem): number {
  const alone = !isLetter(before) && !isLetter(after);
  const casing = caseCost(letter, before, after) + (alone ? 3 : 0);
  if (kind === 'latin') return casing + (before >= '\x80' && isLetter(before) ? 3.5 : 2.5);
  const mixed = Number(isAsciiLetter(before)) + Number(isAsciiLetter(after)) + Number(alone) / 2;
  const afterFinalForm = 'ςםןךףץة'.includes(before);
  return casing + (isLetter(before) ? 0.3 : 1) + MISPLACED * (mixed + Number(afterFinalForm));
}

function caseCost(letter: string, before: string, after: string): number {
  if (!isCapital(letter)) return isCapital(before) && isCapital(after) && letter !== 'ß' ? MISPLACED : 0;
  if (!isLetter(before)) return 1.5;
  return !isCapital(before) || (isLetter(after) && !isCapital(after)) ? MISPLACED : 0.3;
}

function symbolCost(symbol: string, before: string, after: string): number {
  const letters = Number(isLetter(before)) + Number(isLetter(after));
  if (JOINERS.includes(symbol)) return USUAL_SYMBOL + (letters === 2 && symbol !== '’' ? 3 : 0);
  if (QUOTES.includes(symbol)) return USUAL_SYMBOL + (letters === 2 ? MISPLACED : 0);
  const cost = SYMBOLS.includes(symbol)
    ? USUAL_SYMBOL
    : RARE_SYMBOLS.includes(symbol)
      ? RARE_SYMBOL
      : NOT_TEXT;
  return cost + (letters * MISPLACED) / 2;
}

function cjkCost(character: string, before: string, after: string, system: WritingSystem): number {
  // An accented letter and the letter after it often make a valid pair, which then stands inside a Latin word.
  const inLatinWord = 3 * (Number(isAsciiLetter(before)) + Number(isAsciiLetter(after)));
  const alone = before < '\x80' && after < '\x80' ? 3 : 0;
  if (CJK_PUNCTUATION.includes(character) || system.languages[0].includes(character))
    return FREQUENT_CJK + alone + inLatinWord / 2;
  if (character === '\ufffd' || character < '\xa0' || (character >= '\ue000' && character < '\uf900'))
    return 2 * NOT_TEXT;
  // Full-width forms, and the half-width kana that take one byte each.
  if (character > '\uff00') return RARE_SYMBOL + alone + inLatinWord;
  return (system.everyday?.().includes(character) ? EVERYDAY_CJK : RARE_CJK) + alone + inLatinWord;
}
