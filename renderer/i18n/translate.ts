import { IntlMessageFormat } from 'intl-messageformat';
import { useCallback } from 'react';
import type { Catalogue, Language, Phrase } from './catalogue.ts';
import { directionOf, localeOf, useLanguage } from './language.ts';

export type MessageValues = Record<string, string | number | boolean | Date | undefined>;
export type Translate<Key extends string> = (key: Key, values?: MessageValues) => string;

const compiled = new Map<string, IntlMessageFormat>();

/** Keeps a name in one script from reordering the sentence of another around it. */
export function isolated(text: string): string {
  return `\u2068${text}\u2069`;
}

function isolateForeign(values: MessageValues, pattern: string, language: Language): MessageValues {
  const foreign = directionOf(language) === 'rtl' ? /[A-Za-z]/ : /[\u0590-\u08ff]/;
  const shown = Object.entries(values).map(([name, value]) => {
    const mixes = typeof value === 'string' && pattern.includes(`{${name}}`) && foreign.test(value);
    return [name, mixes ? isolated(value) : value];
  });
  return Object.fromEntries(shown);
}

export function formatMessage(pattern: string, language: Language, values: MessageValues = {}): string {
  const cacheKey = `${language} ${pattern}`;
  const format =
    compiled.get(cacheKey) ?? new IntlMessageFormat(pattern, localeOf(language), undefined, { ignoreTag: true });
  compiled.set(cacheKey, format);
  return String(format.format(isolateForeign(values, pattern, language)));
}

export function useMessages<Key extends string>(catalogue: Catalogue<Key>): Translate<Key> {
  const language = useLanguage();
  return useCallback((key, values) => formatMessage(catalogue[language][key], language, values), [catalogue, language]);
}

export function usePhrase(): (phrase: Phrase, values?: MessageValues) => string {
  const language = useLanguage();
  return useCallback((phrase, values) => formatMessage(phrase[language], language, values), [language]);
}
