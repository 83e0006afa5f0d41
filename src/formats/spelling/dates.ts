import { plainCharacters } from './numbers.js';

/** How a date such as 01/02/2024 is read. */
export type DateOrder = 'day-first' | 'month-first';

/** A date and time as its text gives it. What is left out is the start of 1970. */
export interface DateFields {
  /** One or two digits stand for 1969 to 2068, as in POSIX. */
  year?: string;
  /** A number or a name. */
  month?: string;
  day?: string;
  hour?: string;
  minute?: string;
  second?: string;
  /** The digits after the decimal mark of the seconds. */
  fraction?: string;
  /** AM or PM. */
  half?: string;
  /** Z or an offset such as +02:00. Without one, the time is taken as UTC. */
  zone?: string;
}

export const DAY_MILLISECONDS = 86_400_000;

/** Names and abbreviations in English, German, French, Spanish, Italian, Portuguese and Dutch. */
const MONTHS = [
  'jan(uary?|uari|v|vier|eiro)?|ene(ro)?|gen(naio)?',
  'feb(ruary?|ruari|rero|braio)?|f[eé]v(r|rier|ereiro)?',
  'mar(ch|s|zo|ço)?|mär(z)?|mrz|maart|mrt',
  'apr(ile?)?|a[bv]r(il)?',
  'ma[iy]o?|mag(gio)?|mei',
  'jun(e|io?|ho)?|juin|giu(gno)?',
  'jul(y|io?|ho)?|juil(let)?|lug(lio)?',
  'aug(ust|ustus)?|ao[uû]t|ago(sto)?',
  'sep(t|tember|tembre|tiembre)?|set(tembre|embro)?',
  'o[ck]t(ober|obre|ubre)?|ott(obre)?|out(ubro)?',
  'nov(ember|embre|iembre|embro)?',
  'de[cz](ember|embro)?|déc(embre)?|dic(i?embre)?',
];
let monthNames: RegExp[] | undefined;

/** The milliseconds since 1970 began in UTC, or NaN if there is no such date or time. */
export function instantOf(fields: DateFields): number {
  const {
    year = '1970',
    month = '1',
    day = 1,
    hour = 0,
    minute = 0,
    second = 0,
    fraction,
    half,
    zone,
  } = fields;
  const fullYear = year.length > 2 ? Number(year) : 1969 + ((Number(year) + 31) % 100);
  const hours = half ? (Number(hour) % 12) + (/^p/i.test(half) ? 12 : 0) : Number(hour);
  if (Number(hour) > (half ? 12 : 23) || Number(minute) > 59 || Number(second) > 60) return Number.NaN;
  const seconds = (hours * 60 + Number(minute) - (zone ? offsetOf(zone) : 0)) * 60 + Number(second);
  const milliseconds = fraction ? Number(fraction.padEnd(3, '0').slice(0, 3)) : 0;
  return startOfDay(fullYear, monthOf(month), Number(day)) + seconds * 1000 + milliseconds;
}

function startOfDay(year: number, month: number, day: number): number {
  // Date.UTC takes years below 100 for the 1900s. The calendar repeats every 400 years, or 146,097 days.
  const start = Date.UTC(year + 400, month - 1, day);
  const exists = month >= 1 && month <= 12 && day >= 1 && (day <= 28 || start < Date.UTC(year + 400, month));
  return exists ? start - 146_097 * DAY_MILLISECONDS : Number.NaN;
}

function monthOf(text: string): number {
  if (text <= '99') return Number(text);
  monthNames ??= MONTHS.map((names) => new RegExp(`^(${names})\\.?$`, 'i'));
  return monthNames.findIndex((names) => names.test(text)) + 1;
}

/** In minutes east of UTC. */
function offsetOf(zone: string): number {
  const [, sign, hours = 0, minutes = 0] = /([-+])(\d\d?):?(\d\d)?$/.exec(zone) ?? [];
  if (Number(hours) > 23 || Number(minutes) > 59) return Number.NaN;
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

const LONGEST_DATE = 100;

const ISO = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:\.(\d+))?)?Z?)?$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;
const TIME =
  /(?:^|T|,? +(?:at +)?)(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d+))?)? ?(?<half>[ap]\.?m\.?)? ?(?<zone>Z|UTC|GMT|(?:UTC|GMT)?[-+]\d\d?(?::?\d\d)?)?(?: \(.*\))?$/i;
const NUMERIC = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;
/** The forms whose order is beyond doubt. */
const CLEAR_FORMS = [
  /^(?<year>\d{4})([-/.]) ?(?<month>\d\d?|[a-zà-û]{3,})\2 ?(?<day>\d\d?)\.?$/i,
  /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)$/,
  /^(?<year>\d{4})[-/](?<month>\d\d)$/,
  /^(?<year>\d{4})[年년] ?(?<month>\d\d?)[月월] ?(?<day>\d\d?)[日일]$/,
  /^(?<day>\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?(?:of |de )?(?<month>[a-zà-û]{3,}\.?),?[-/ ]?(?:de )?(?<year>\d{4}|\d\d)$/i,
  /^(?<month>[a-zà-û]{3,}\.?)[-/ ](?<day>\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(?<year>\d{4}|\d\d)$/i,
  /^(?<month>[a-zà-û]{3,}\.?),?[-/ ](?<year>\d{4})$/i,
];

/**
 * Reads a date, a time or both as people write them, in milliseconds since 1970. `order` matters only for
 * the likes of 01/02/2024. NaN if the text is no date in that order.
 */
export function readDate(text: string, order: DateOrder): number {
  if (text.length > LONGEST_DATE) return Number.NaN;
  const iso = readIsoDate(text);
  if (!Number.isNaN(iso)) return iso;
  const whole = plainCharacters(text).trim().replace(WEEKDAY, '');
  const time = TIME.exec(whole);
  const date = time?.index === 0 ? {} : dateFields(whole.slice(0, time?.index), order);
  return date ? instantOf({ ...date, ...time?.groups }) : Number.NaN;
}

/** The quick way for the commonest form, such as 2024-02-01 or 2024-02-01T09:30:00Z. NaN for any other. */
export function readIsoDate(text: string): number {
  if (text.length === 10 && text[4] === '-' && text[7] === '-')
    return startOfDay(digitsAt(text, 0, 4), digitsAt(text, 5, 7), digitsAt(text, 8, 10));
  const match = ISO.exec(text);
  if (!match) return Number.NaN;
  const [, year, month, day, hour, minute, second, fraction] = match;
  return instantOf({ year, month, day, hour, minute, second, fraction });
}

/** The whole number that a part of a text spells, or NaN. */
function digitsAt(text: string, start: number, end: number): number {
  let value = 0;
  for (let position = start; position < end; position++) {
    const digit = text.charCodeAt(position) - 0x30;
    value = digit >= 0 && digit <= 9 ? 10 * value + digit : Number.NaN;
  }
  return value;
}

function dateFields(text: string, order: DateOrder): DateFields | undefined {
  const [, first, , second, year] = NUMERIC.exec(text) ?? [];
  if (year)
    return order === 'day-first' ? { day: first, month: second, year } : { month: first, day: second, year };
  return CLEAR_FORMS.find((form) => form.test(text))?.exec(text)?.groups;
}
