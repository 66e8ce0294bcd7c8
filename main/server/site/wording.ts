import { IntlMessageFormat } from 'intl-messageformat';
import { ar } from './messages/ar.ts';
import { en, type MessageKey, type Messages } from './messages/en.ts';
import { es } from './messages/es.ts';
import { fr } from './messages/fr.ts';

/** The site's text, dates and numbers in one language. */
export interface Wording {
  language: string;
  ownName: string;
  direction: 'ltr' | 'rtl';
  t(key: MessageKey, values?: Record<string, string | number>): string;
  /** In the server's time zone, which it names. */
  dateTime(time: string): string;
  digits(text: string): string;
  country(code: string): string;
}

function wordingOf(language: string, ownName: string, messages: Messages): Wording {
  const compiled = new Map<MessageKey, IntlMessageFormat>();
  const numbers = new Intl.NumberFormat(language);
  const numerals = Array.from({ length: 10 }, (_, digit) => numbers.format(digit));
  const regions = new Intl.DisplayNames(language, { type: 'region' });
  const times = new Intl.DateTimeFormat(language, {
    year: 'numeric',
    month: 'short',
    day: 'numeric',
    hour: 'numeric',
    minute: '2-digit',
    timeZoneName: 'short',
  });
  return {
    language,
    ownName,
    direction: language === 'ar' ? 'rtl' : 'ltr',
    t(key, values) {
      if (!values) return messages[key];
      const format = compiled.get(key) ?? new IntlMessageFormat(messages[key], language);
      compiled.set(key, format);
      return String(format.format(values));
    },
    dateTime: (time) => (Number.isNaN(Date.parse(time)) ? time : times.format(Date.parse(time))),
    digits: (text) => text.replace(/\d/g, (digit) => numerals[Number(digit)] as string),
    country: (code) => (/^[A-Z]{2}$/.test(code) && regions.of(code)) || code,
  };
}

export const WORDINGS = [
  wordingOf('en', 'English', en),
  wordingOf('es', 'Español', es),
  wordingOf('fr', 'Français', fr),
  wordingOf('ar', 'العربية', ar),
] as const;

export function findWording(language: string | undefined): Wording | undefined {
  return WORDINGS.find((wording) => wording.language === language);
}

/** The best of our languages by an Accept-Language header; English if it names none. */
export function preferredWording(header = ''): Wording {
  const wanted = header.split(',', 30).map((range) => {
    const [tag = '', weight = 'q=1'] = range.split(';').map((part) => part.trim().toLowerCase());
    return { wording: findWording(tag.split('-')[0]), weight: Number(weight.slice(2)) };
  });
  const offered = wanted.filter(({ wording, weight }) => wording && weight > 0);
  return offered.sort((a, b) => b.weight - a.weight)[0]?.wording ?? WORDINGS[0];
}
