import { createRequire } from 'node:module';
import type * as Countries from 'i18n-iso-countries';
import { keyOf, vocabulary } from './words.ts';

const LANGUAGES = ['en', 'es', 'fr', 'ar', 'pt', 'de', 'it', 'tr', 'ru', 'uk'];

/** Everyday names that neither list below has. */
const OTHER_NAMES = vocabulary({
  GB: 'UK|Britain|England|Scotland|Wales|Northern Ireland|Inglaterra|Angleterre|بريطانيا',
  US: 'EEUU|America|أمريكا',
  NL: 'Holland|Holanda|Hollande',
  CD: 'DRC|DR Congo|RDC|RD Congo',
  MM: 'Burma',
  PS: 'Palestine|Palestina|فلسطين',
  SY: 'سورية',
});

let codes: Map<string, string | undefined> | undefined;

/** Loaded on first use, as most lists name no country. */
function loadCodes(): Map<string, string | undefined> {
  const countries: typeof Countries = createRequire(import.meta.url)('i18n-iso-countries');
  const known = new Map<string, string | undefined>();
  // A name that two countries share, such as "Congo", stands for neither.
  const learn = (name: string, code: string): void => {
    const key = keyOf(name);
    known.set(key, known.has(key) && known.get(key) !== code ? undefined : code);
  };
  for (const language of LANGUAGES) {
    const everyday = new Intl.DisplayNames(language, { type: 'region' });
    for (const [code, names] of Object.entries(countries.getNames(language, { select: 'all' }))) {
      for (const name of [...names, everyday.of(code) ?? code]) learn(name, code);
    }
  }
  return new Map([
    ...Object.entries(countries.getAlpha3Codes()).map(([long, code]) => [keyOf(long), code] as const),
    ...known,
  ]);
}

/** A country's two-letter code, from its name or code. */
export function readCountry(cell: string): string | undefined {
  if (/^[a-z]{2}$/i.test(cell) && cell.toUpperCase() !== 'UK') return cell.toUpperCase();
  const key = keyOf(cell);
  codes ??= loadCodes();
  return OTHER_NAMES.get(key) ?? codes.get(key);
}
