import type { Language } from './catalogue.ts';
import { localeOf, useLanguage } from './language.ts';

/** Epoch milliseconds or an ISO time. */
export type Moment = number | string;

export interface Formats {
  number(value: number): string;
  /** Rewrites the digits in a text, such as an age range, as the reader writes them. */
  digits(text: string): string;
  /** `YYYY`, `YYYY-MM` or `YYYY-MM-DD`, which no time zone may shift. */
  birthDate(date: string): string;
  /** From a fraction of one. */
  percent(fraction: number): string;
  bytes(count: number): string;
  date(moment: Moment): string;
  dateTime(moment: Moment): string;
  /** "5 minutes ago", "in 3 days". */
  relative(moment: Moment): string;
  list(items: string[]): string;
  /** Short facts on one line, leaving out the unknown ones. */
  facts(items: (string | false | undefined)[]): string;
  country(code: string): string;
}

const TIME_UNITS = [
  ['year', 365 * 86_400_000],
  ['month', 30 * 86_400_000],
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
] as const;
const BYTE_UNITS = ['byte', 'kilobyte', 'megabyte', 'gigabyte'] as const;

/** Intl throws on a time it cannot read, and one odd record must not blank a screen. */
function orAsWritten(format: (epochMs: number) => string): (moment: Moment) => string {
  return (moment) => {
    const epochMs = new Date(moment).getTime();
    return Number.isNaN(epochMs) ? String(moment) : format(epochMs);
  };
}

function makeFormats(locale: string): Formats {
  const relative = new Intl.RelativeTimeFormat(locale, { numeric: 'auto' });
  const numbers = new Intl.NumberFormat(locale);
  const lists = new Intl.ListFormat(locale);
  const regions = new Intl.DisplayNames(locale, { type: 'region' });
  return {
    number: numbers.format,
    digits: (text) => text.replace(/\d/g, (digit) => numbers.format(Number(digit))),
    birthDate(date) {
      const [, month, day] = date.split('-');
      const parts = { year: 'numeric', month: month ? 'long' : undefined, day: day ? 'numeric' : undefined } as const;
      return orAsWritten(new Intl.DateTimeFormat(locale, { ...parts, timeZone: 'UTC' }).format)(date);
    },
    percent: new Intl.NumberFormat(locale, { style: 'percent' }).format,
    bytes(count) {
      const power = Math.min(Math.floor(Math.log10(Math.max(count, 1)) / 3), BYTE_UNITS.length - 1);
      return (count / 1000 ** power).toLocaleString(locale, {
        style: 'unit',
        unit: BYTE_UNITS[power],
        maximumFractionDigits: 1,
      });
    },
    date: orAsWritten(new Intl.DateTimeFormat(locale, { dateStyle: 'medium' }).format),
    dateTime: orAsWritten(new Intl.DateTimeFormat(locale, { dateStyle: 'medium', timeStyle: 'short' }).format),
    relative: orAsWritten((epochMs) => {
      const ahead = epochMs - Date.now();
      const fitting = TIME_UNITS.find(([, length]) => Math.abs(ahead) >= length);
      return fitting ? relative.format(Math.round(ahead / fitting[1]), fitting[0]) : relative.format(0, 'second');
    }),
    list: (items) => lists.format(items),
    // Beside Arabic digits, a middle dot reads as a zero.
    facts: (items) => items.filter(Boolean).join(locale.startsWith('ar') ? '، ' : ' · '),
    country: (code) => (/^[A-Z]{2}$/.test(code) && regions.of(code)) || code,
  };
}

const made: Partial<Record<Language, Formats>> = {};

export function useFormat(): Formats {
  const language = useLanguage();
  made[language] ??= makeFormats(localeOf(language));
  return made[language];
}
