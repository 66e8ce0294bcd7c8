import { SEXES, STATUSES, toPfifTime } from './model.ts';

/** Gives the form PFIF wants for a tidied, one-line value, or undefined if it has none. */
export type ValueFormat = (value: string) => string | undefined;

/** The longest key that Person Finder's datastore takes. */
export const MAX_ID_LENGTH = 500;
const MAX_AGE = 150;

// Everything but tab, U+000A and the characters that are never changed.
const NEEDS_TIDYING = /[^\t\n -~\u00a0-\u02ff\u0370-\u2027\u202a-\ud7ff\ue000-\ufefe\uff00-\ufffd]/;
const LINE_BREAKS = /\r\n|[\r\v\f\u0085\u2028\u2029]/g;
const UNWRITABLE = /(?![\t\n])[\p{Control}\p{Surrogate}\ufeff\ufffe\uffff]/gu;
// Whole-text NFC would also replace the compatibility ideographs that Japanese family names rely on.
const DECOMPOSED_LETTERS = /[\p{Script=Latin}\p{Script=Greek}\p{Script=Cyrillic}][\u0300-\u036f]+/gu;

/** Trims, makes every line end U+000A, composes accents and drops the characters that XML cannot carry. */
export function tidyText(value: string): string {
  if (!NEEDS_TIDYING.test(value)) return value.trim();
  return value
    .replace(LINE_BREAKS, '\n')
    .replace(UNWRITABLE, '')
    .replace(DECOMPOSED_LETTERS, (letter) => letter.normalize('NFC'))
    .trim();
}

export function tidyLines(value: string): string {
  return value.includes('\n') ? nonBlankLines(value).join('\n') : value;
}

export function toOneLine(value: string): string {
  return value.includes('\n') ? nonBlankLines(value).join(' ') : value;
}

function nonBlankLines(value: string): string[] {
  return value
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
}

const DIGIT_ZEROS = [0x660, 0x6f0, 0x966, 0x9e6, 0xff10];
const OTHER_DIGIT = /[٠-٩۰-۹०-९০-৯０-９]/;
const OTHER_DIGITS = new RegExp(OTHER_DIGIT, 'g');

/** Arabic, Persian, Devanagari, Bengali and full-width digits as 0 to 9. */
export function toAsciiDigits(value: string): string {
  if (!OTHER_DIGIT.test(value)) return value;
  return value.replace(OTHER_DIGITS, (digit) => {
    const code = digit.charCodeAt(0);
    return String(code - (DIGIT_ZEROS.findLast((zero) => zero <= code) ?? 0));
  });
}

export function isCalendarDate(year: number, month: number, day: number): boolean {
  if (year < 1 || month < 1 || month > 12 || day < 1) return false;
  if (month !== 2) return day <= ([4, 6, 9, 11].includes(month) ? 30 : 31);
  const isLeapYear = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return day <= (isLeapYear ? 29 : 28);
}

export function isRecordId(value: string): boolean {
  const slash = value.indexOf('/');
  return slash > 0 && slash < value.length - 1 && value.length <= MAX_ID_LENGTH && !value.includes('\n');
}

/** The repository that a record id belongs to. */
export function domainOf(recordId: string): string {
  return recordId.slice(0, Math.max(0, recordId.indexOf('/')));
}

export const asRecordId: ValueFormat = (value) => (isRecordId(value) ? value : undefined);

const EXACT_TIME = /^(?!0000)\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\dZ$/;
const LOOSE_TIME =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:[.,]\d+)?)? ?(?:Z|UTC|GMT|([+-])([01]\d)(?::?([0-5]\d))?)?)?$/i;

/** An ISO 8601 time as whole UTC seconds. A time with no zone is taken as UTC. */
export const asTime: ValueFormat = (value) => {
  if (EXACT_TIME.test(value)) return value;
  const parts = LOOSE_TIME.exec(value);
  if (!parts) return undefined;
  const [, year, month, day, hour = '00', minute = '00', second = '00', sign, zoneHours, zoneMinutes] = parts;
  if (!isCalendarDate(Number(year), Number(month), Number(day))) return undefined;
  const time = `${year}-${month}-${day}T${hour}:${minute}:${second}Z`;
  if (!sign) return time;
  const offsetMinutes = (sign === '-' ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes ?? 0));
  const shifted = toPfifTime(Date.parse(time) - offsetMinutes * 60_000);
  return /^(?!0000)\d{4}-/.test(shifted) ? shifted : undefined;
};

export function hasTimeZone(value: string): boolean {
  return /(?:Z|UTC|GMT|:\d\d(?:[.,]\d+)? ?[+-][\d:]+)$/i.test(value);
}

export const asEmail: ValueFormat = (value) => (value.slice(1, -1).includes('@') ? value : undefined);

const PHONE = /^[-+() ]*\d[-+()\d ]*$/;

export const asPhone: ValueFormat = (value) => {
  if (PHONE.test(value)) return value;
  const plain = toAsciiDigits(value)
    .replace(/[\u200e\u200f\u202a-\u202e\u2066-\u2069]/g, '')
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/[.\s]/g, ' ')
    .trim();
  return PHONE.test(plain) ? plain : undefined;
};

export const asAge: ValueFormat = (value) => {
  const parts = /^(\d{1,3})(?: ?[-\u2010-\u2015] ?(\d{1,3}))?$/.exec(toAsciiDigits(value));
  if (!parts) return undefined;
  const youngest = Number(parts[1]);
  const oldest = Number(parts[2] ?? youngest);
  if (youngest > oldest || oldest > MAX_AGE) return undefined;
  return parts[2] === undefined ? String(youngest) : `${youngest}-${oldest}`;
};

export const asBirthDate: ValueFormat = (value) => {
  const parts = /^((\d{4})(?:-(\d\d)(?:-(\d\d))?)?)(?:[T ]00:00:00Z?)?$/.exec(toAsciiDigits(value));
  if (!parts) return undefined;
  return isCalendarDate(Number(parts[2]), Number(parts[3] ?? 1), Number(parts[4] ?? 1)) ? parts[1] : undefined;
};

export const asCountry: ValueFormat = (value) => (/^[A-Za-z]{2}$/.test(value) ? value.toUpperCase() : undefined);

function oneOf(spellings: Iterable<readonly [string, string]>): ValueFormat {
  const known = new Map(spellings);
  return (value) => known.get(value) ?? known.get(value.toLowerCase().replaceAll(' ', '_'));
}

export const asSex = oneOf([...SEXES.map((sex) => [sex, sex] as const), ['f', 'female'], ['m', 'male']]);

export const asStatus = oneOf(STATUSES.map((status) => [status, status] as const));

export const asBoolean = oneOf([
  ...['true', 'yes', 'y', '1'].map((word) => [word, 'true'] as const),
  ...['false', 'no', 'n', '0'].map((word) => [word, 'false'] as const),
]);
