import { POWERS_OF_TEN } from '../../math/decimal.js';
/** What stands between a number's whole part and its fraction. */
export type DecimalMark = '.' | ',';

/** Longer text is not taken for a number. It leaves room for any float64 written out in full. */
const LONGEST_NUMBER = 400;

const CURRENCY = '(?:[A-Z]{0,2}\\$|[€£¥₹₩₽₺₪₫฿]|USD|EUR|GBP|CHF|JPY|INR|kr\\.?|zł|Kč)';

/** Captures a bracket, a sign before or after the currency, the digits, a percent sign, a last minus and a bracket. */
const AMOUNT = new RegExp(
  `^(\\()?([-+])? ?(?:${CURRENCY} ?([-+])?)?([\\d.,](?:[\\d.,' ]*[\\d.])?(?:[eE][-+]?\\d+)?) ?(?:(%)|${CURRENCY})?(-)?(\\))?$`,
);

/** Digits that are plain, grouped in threes, or grouped as in India (12,34,567). */
const DIGITS: Record<DecimalMark, RegExp> = {
  '.': /^(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|(?:[1-9]\d{0,2}([,' ])\d{3}(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?)$/i,
  ',': /^(?:(?:\d+|\d*,\d+)(?:e[-+]?\d+)?|[1-9]\d{0,2}([.' ])\d{3}(?:\1\d{3})*(?:,\d+)?)$/i,
};

/**
 * Reads a number as people write it, given its decimal mark: with thousands separators, a currency, a percent
 * sign (12% is 0.12), or brackets or a last minus for a negative amount. NaN if it is not one under that mark.
 */
export function readNumber(text: string, mark: DecimalMark): number {
  if (text.length > LONGEST_NUMBER) return Number.NaN;
  const match = AMOUNT.exec(plainCharacters(text).trim());
  if (!match) return Number.NaN;
  const [, open, sign, innerSign, digits, percent, lastMinus, close] = match;
  const signs = [open, sign, innerSign, lastMinus].filter(Boolean);
  if (!open !== !close || signs.length > 1 || !DIGITS[mark].test(digits)) return Number.NaN;
  const [mantissa, exponent = 0] = digits.replace(mark === '.' ? /[,' ]/g : /[.' ]/g, '').split(/e/i);
  // Moving the exponent, unlike dividing by 100, gives the very number that the fraction would be read as.
  const value = Number(`${mantissa.replace(',', '.')}e${Number(exponent) - (percent ? 2 : 0)}`);
  if (!Number.isFinite(value)) return Number.NaN;
  return signs.length === 0 || signs[0] === '+' ? value : -value;
}

/** Replaces full-width digits and typographic spaces, minus signs and apostrophes. */
export function plainCharacters(text: string): string {
  if (!/[\u00a0-\uffff]/.test(text)) return text;
  return text
    .replace(/[\uff01-\uff5e\u00a0\u2009\u202f\u3000\uffe5]/g, (character) => character.normalize('NFKC'))
    .replace(/[\u2010-\u2013\u2212]/g, '-')
    .replace(/\u2019/g, "'");
}

const [COMMA, MINUS, POINT, ZERO] = [0x2c, 0x2d, 0x2e, 0x30];

/**
 * The quick way for nearly all cells: digits with at most a minus and a decimal mark. NaN for anything else,
 * and for text such as 1.234 unless its mark is `mark`.
 */
export function readPlainNumber(text: string, mark: DecimalMark | undefined): number {
  const start = text.charCodeAt(0) === MINUS ? 1 : 0;
  let digits = 0;
  let markAt = -1;
  for (let position = start; position < text.length; position++) {
    const code = text.charCodeAt(position);
    if (code >= ZERO && code <= ZERO + 9) digits = digits * 10 + (code - ZERO);
    else if ((code === POINT || code === COMMA) && markAt < 0) markAt = position;
    else return Number.NaN;
  }
  const decimals = markAt < 0 ? 0 : text.length - markAt - 1;
  if (text.length === start || markAt === text.length - 1) return Number.NaN;
  const mayGroup = decimals === 3 && markAt > start && markAt - start <= 3 && text.charCodeAt(start) !== ZERO;
  if (mayGroup && text[markAt] !== mark) return Number.NaN;
  if (text.length - start <= 15) return (start ? -digits : digits) / POWERS_OF_TEN[decimals];
  return text.length > 300 ? Number.NaN : Number(text[markAt] === ',' ? text.replace(',', '.') : text);
}
