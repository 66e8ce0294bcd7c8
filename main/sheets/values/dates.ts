import { toPfifTime } from '../../../pfif/model.ts';
import { asTime, hasTimeZone, isCalendarDate, toAsciiDigits } from '../../../pfif/values.ts';
import type { DateOrder } from '../../../shared/lists.ts';
import { DAY, HOUR } from '../../../shared/time.ts';
import { foldName } from '../../matching/names/fold.ts';
import { spellSerialDate } from '../xlsx/number-formats.ts';
import type { Reading } from './words.ts';

/** A two-digit year of birth is doubtful if the century before would give someone no older than this. */
const OLDEST_LIKELY = 105;
const LOCALES = ['en', 'es', 'fr', 'ar', 'ar-SY', 'ar-DZ', 'ar-MA', 'pt', 'it', 'de'];
const DIRECTION_MARKS = /[\u200e\u200f\u061c]/g;
const CLOCK =
  /(?:T|,? (?:at |à |a las )?)(\d{1,2})[:h](\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.? ?m\.?)? ?(Z|UTC|GMT|[+-]\d\d:?\d\d)?$/i;
const YEAR_LAST = /^(\d{1,2}) ?[-/.\\ ] ?(\d{1,2}) ?[-/.\\ ] ?(\d{4}|\d\d)\.?$/;
const YEAR_FIRST = /^(\d{4})(?: ?[-/.年 ] ?(\d{1,2})(?:月|(?: ?[-/.月 ] ?(\d{1,2})[日.]?))?)?$/;
const FILLERS = /^(?:de|del|of|the|le|el|st|nd|rd|th|er|o|م)$/;

export interface DateSettings {
  order: DateOrder | undefined;
  now: number;
}

interface Parts {
  year: string;
  month?: string | undefined;
  day?: string | undefined;
}

let calendarWords: Map<string, number> | undefined;

/** Month names give their number, and the days of the week give 0. */
function calendarWord(word: string): number | undefined {
  if (!calendarWords) {
    const words = new Map([
      ['sept', 9],
      ['setiembre', 9],
      ['fev', 2],
    ]);
    const learn = (part: 'weekday' | 'month', count: number, dayAt: (index: number) => number): void => {
      for (const locale of LOCALES) {
        for (const length of ['long', 'short'] as const) {
          const format = new Intl.DateTimeFormat(locale, { [part]: length, timeZone: 'UTC' });
          for (let index = 1; index <= count; index++)
            words.set(foldName(format.format(dayAt(index))), part === 'month' ? index : 0);
        }
      }
    };
    // Months come second, since "mar" is both.
    learn('weekday', 7, (day) => Date.UTC(2001, 0, day));
    learn('month', 12, (month) => Date.UTC(2001, month - 1));
    calendarWords = words;
  }
  return calendarWords.get(word);
}

function withoutClock(cell: string): string {
  if (/^[\d/.-]+$/.test(cell)) return cell;
  return toAsciiDigits(cell).replace(DIRECTION_MARKS, '').replace(/\s+/g, ' ').replace(CLOCK, '');
}

/** What one cell says about its column: an order if only that one fits, or `either` if the two give different days. */
export function orderShownBy(cell: string): DateOrder | 'either' | undefined {
  if (cell[4] === '-' && cell[7] === '-') return undefined;
  const parts = YEAR_LAST.exec(withoutClock(cell));
  return parts ? orderOf(Number(parts[1]), Number(parts[2]), Number(parts[3])) : undefined;
}

function orderOf(first: number, second: number, year: number): DateOrder | 'either' | undefined {
  const fitsDayFirst = isCalendarDate(year || 2000, second, first);
  const fitsMonthFirst = isCalendarDate(year || 2000, first, second);
  if (fitsDayFirst && fitsMonthFirst) return first === second ? undefined : 'either';
  if (fitsDayFirst) return 'dmy';
  return fitsMonthFirst ? 'mdy' : undefined;
}

/** The order that a column's name states, as "Born (dd/mm/yyyy)" does. */
export function orderNamedBy(header: string): DateOrder | undefined {
  if (/\b(dd?|jj)\W?mm?\W?(y{2,4}|a{2,4})\b/i.test(header)) return 'dmy';
  return /\bmm?\W?(dd?|jj)\W?(y{2,4}|a{2,4})\b/i.test(header) ? 'mdy' : undefined;
}

function partsOf(text: string, columnOrder: DateOrder | undefined): Parts | undefined {
  const iso = YEAR_FIRST.exec(text) ?? /^((?:19|20)\d\d)(\d\d)(\d\d)$/.exec(text);
  if (iso) return { year: iso[1] ?? '', month: iso[2], day: iso[3] };
  const [, first, second, year] = YEAR_LAST.exec(text) ?? [];
  if (year) {
    const shown = orderOf(Number(first), Number(second), Number(year));
    const order = shown === 'either' ? columnOrder : (shown ?? 'dmy');
    if (!order) return undefined;
    return order === 'dmy' ? { year, month: second, day: first } : { year, month: first, day: second };
  }
  const monthly = /^(\d{1,2})[-/.](\d{4})$/.exec(text);
  if (monthly) return { year: monthly[2] ?? '', month: monthly[1] };
  // A date cell that has lost its format shows the spreadsheet's day number.
  if (/^[1-5]\d{4}(\.\d+)?$/.test(text)) return partsOf(spellSerialDate(Number(text)).slice(0, 10), undefined);
  return namedMonthParts(text);
}

function namedMonthParts(text: string): Parts | undefined {
  const folded = foldName(text);
  const numbers = folded.match(/\d+/g) ?? [];
  const phrases = folded.split(/\d+/).map((phrase) => phrase.split(' ').filter((word) => word && !FILLERS.test(word)));
  const meanings = phrases.flatMap((words) => calendarWord(words.join(' ')) ?? words.map(calendarWord));
  const months = meanings.filter((meaning) => meaning !== 0);
  if (months.length !== 1 || !months[0]) return undefined;
  const month = String(months[0]);
  const [first = '', second = ''] = numbers;
  // "Apr-90" can only be a month of a year; "Apr-12" could be a day.
  if (numbers.length === 1) return first.length === 4 || Number(first) > 31 ? { year: first, month } : undefined;
  if (numbers.length !== 2) return undefined;
  return first.length === 4 ? { year: first, month, day: second } : { year: second, month, day: first };
}

function spell({ year, month, day }: Parts): string | undefined {
  if (year.length !== 4 || !isCalendarDate(Number(year), Number(month ?? 1), Number(day ?? 1))) return undefined;
  const twoDigits = (part: string | undefined): string => (part ? `-${part.padStart(2, '0')}` : '');
  return year + twoDigits(month) + twoDigits(day);
}

/** A day, month or year of birth. A two-digit year is the latest that is not in the future. */
export function readBirthDate(cell: string, { order, now }: DateSettings): Reading | undefined {
  const parts = partsOf(YEAR_FIRST.test(cell) ? cell : withoutClock(cell), order);
  if (!parts) return undefined;
  if (parts.year.length !== 2) {
    const value = spell(parts);
    if (!value) return undefined;
    return Date.parse(value) > now + DAY ? { value, isLoose: true, doubt: 'lies in the future' } : { value };
  }
  const today = toPfifTime(now);
  const value = ['20', '19']
    .map((century) => spell({ ...parts, year: century + parts.year }))
    .find((date) => date && date <= today);
  if (!value) return undefined;
  const year = Number(value.slice(0, 4));
  if (Number(today.slice(0, 4)) - year + 100 > OLDEST_LIKELY) return { value };
  return { value, isLoose: true, doubt: `is read as ${year}, though it could be ${year - 100}` };
}

/** A moment as PFIF spells it. `utcOffset` applies where the cell names no zone. */
export function readTime(cell: string, order: DateOrder | undefined, utcOffset: number): string | undefined {
  const exact = hasTimeZone(cell) && asTime(cell);
  if (exact) return exact;
  const parts = partsOf(withoutClock(cell), order);
  const date = parts?.day && spell(parts.year.length === 2 ? { ...parts, year: `20${parts.year}` } : parts);
  if (!date) return undefined;
  const [, hour = '0', minute = '00', second = '00', half, zone] =
    CLOCK.exec(toAsciiDigits(cell).replace(/\s+/g, ' ')) ?? [];
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hour);
  const time = asTime(`${date}T${String(hours).padStart(2, '0')}:${minute}:${second}${zone ?? 'Z'}`);
  return time && !zone ? asTime(toPfifTime(Date.parse(time) - utcOffset * HOUR)) : time;
}

export function looksLikeDate(cell: string): boolean {
  return partsOf(withoutClock(cell), 'dmy')?.day !== undefined;
}
