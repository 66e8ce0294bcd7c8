export const LANGUAGES = ['en', 'es', 'fr', 'ar'] as const;
export type Language = (typeof LANGUAGES)[number];

export const LANGUAGE_NAMES: Record<Language, string> = { en: 'English', es: 'Español', fr: 'Français', ar: 'العربية' };

/** ICU messages by language and key. English is the source; the other languages are machine-made. */
export type Catalogue<Key extends string = string> = Record<Language, Record<Key, string>>;

/** One message in every language, for text that is named outside a component. */
export type Phrase = Record<Language, string>;

/** English decides the keys: one that another language lacks, or has to itself, fails the type check. */
export function defineMessages<Key extends string>(
  catalogue: { en: Record<Key, string> } & Record<Exclude<Language, 'en'>, Record<NoInfer<Key>, string>>,
): Catalogue<Key> {
  return catalogue;
}

/** For keys that come from data, which a later release or a peer may add to. */
export function hasMessage<Key extends string>(catalogue: Catalogue<Key>, key: string): key is Key {
  return Object.hasOwn(catalogue.en, key);
}

export function phrase<Key extends string>({ en, es, fr, ar }: Catalogue<Key>, key: NoInfer<Key>): Phrase {
  return { en: en[key], es: es[key], fr: fr[key], ar: ar[key] };
}
