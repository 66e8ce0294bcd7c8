import { globSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { IntlMessageFormat } from 'intl-messageformat';
import { describe, expect, test } from 'vitest';
import { type Catalogue, LANGUAGES } from '../../renderer/i18n/catalogue.ts';

const sources = globSync('renderer/**/*.{ts,tsx}').sort();
const catalogueFiles = sources.filter((file) => /= defineMessages\(/.test(readFileSync(file, 'utf8')));

interface Element {
  type: number;
  value?: string;
  options?: Record<string, { value: Element[] }>;
}

function placeholdersIn(elements: Element[]): string[] {
  const [literal, pound] = [0, 7];
  return elements.flatMap(({ type, value = '', options = {} }) =>
    type === literal || type === pound
      ? []
      : [value, ...Object.values(options).flatMap((option) => placeholdersIn(option.value))],
  );
}

function placeholdersOf(message: string, language: string) {
  const elements = new IntlMessageFormat(message, language, undefined, { ignoreTag: true }).getAst();
  return [...new Set(placeholdersIn(elements as Element[]))].sort().join();
}

function faultsOf(catalogue: Catalogue) {
  const keys = new Set(LANGUAGES.flatMap((language) => Object.keys(catalogue[language] ?? {})));
  return [...keys].flatMap((key) =>
    LANGUAGES.flatMap((language) => {
      const message = catalogue[language]?.[key];
      if (!message?.trim()) return `${key} is missing in ${language}`;
      try {
        const matches = placeholdersOf(message, language) === placeholdersOf(catalogue.en[key] ?? message, 'en');
        return matches ? [] : `${key} has other placeholders in ${language}`;
      } catch {
        return `${key} is malformed in ${language}`;
      }
    }),
  );
}

describe('the message catalogues', () => {
  test.each(catalogueFiles)('%s is complete in every language', async (file) => {
    const catalogues = Object.values<Catalogue>(await import(resolve(file))).filter(
      (exported) => typeof exported?.en === 'object',
    );
    expect(catalogues.length).toBeGreaterThan(0);
    expect(catalogues.flatMap(faultsOf)).toEqual([]);
  });

  test('a missing string, a stray placeholder and a broken message are each noticed', () => {
    const en = { greet: 'Hello {name}', count: '{n, plural, other {# by {who}}}' };
    const catalogue = {
      en,
      es: { ...en, greet: 'Hola {nombre}' },
      fr: { greet: en.greet },
      ar: { ...en, count: '{n, plural' },
    };
    expect(faultsOf(catalogue)).toEqual([
      'greet has other placeholders in es',
      'count is missing in fr',
      'count is malformed in ar',
    ]);
  });

  test('no screen has a label written into it', () => {
    const written = /\b(?:label|title|description|aria-label|alt)="[A-Z][a-z]+ [a-z][^"]*"/g;
    expect(
      sources.flatMap(
        (file) =>
          readFileSync(file, 'utf8')
            .match(written)
            ?.map((text) => `${file}: ${text}`) ?? [],
      ),
    ).toEqual([]);
  });
});
