import { useWatched, watched } from '../api/watched.ts';
import { LANGUAGES, type Language } from './catalogue.ts';

const STORAGE_KEY = 'people-finder.language';

function initialLanguage(): Language {
  const wanted = [localStorage.getItem(STORAGE_KEY), ...navigator.languages.map((tag) => tag.split('-')[0])];
  return wanted.find((tag): tag is Language => LANGUAGES.includes(tag as Language)) ?? 'en';
}

export const currentLanguage = watched(initialLanguage());

export function setLanguage(language: Language): void {
  localStorage.setItem(STORAGE_KEY, language);
  currentLanguage.set(language);
}

export function useLanguage(): Language {
  return useWatched(currentLanguage);
}

export function directionOf(language: Language): 'ltr' | 'rtl' {
  return language === 'ar' ? 'rtl' : 'ltr';
}

/** The machine's own region, where it speaks this language, so that dates and digits look as they do locally. */
export function localeOf(language: Language): string {
  return navigator.languages.find((tag) => /^[a-z]{2}-[A-Z]{2}$/.test(tag) && tag.startsWith(language)) ?? language;
}
