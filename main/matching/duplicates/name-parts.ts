import type { Person } from '../../../pfif/model.ts';
import { remembering } from '../../../shared/remembering.ts';
import { nameWords } from '../names/index.ts';

/** Past these, the rest of a name and further alternate names are not compared. */
const MAX_NAME_WORDS = 8;
const MAX_NAMES = 4;
const MAX_NAME_LENGTH = 400;

/** Folded words, with the first given name first and the family name from `familyFrom` on. */
export interface NameParts {
  words: string[];
  familyFrom: number;
  /** False where the source did not say which words are the family name. */
  hasKnownOrder: boolean;
}

/** Titles, particles, and what people type when they do not know a name. None tells two people apart. */
const EMPTY_WORDS: ReadonlySet<string> = new Set(
  nameWords(`mr mrs ms miss dr prof rev sir dame lady lord sr sra srta mme mlle de del la las los da das dos du van von der
    al el bin ibn bint بن بنت of the unknown unidentified unnamed anonymous none null na nn fnu lnu name male female baby
    desconocido desconocida nombre inconnu inconnue nom مجهول مجهولة неизвестный неизвестная 不明`),
);

const UNSPACED_NAME = /^[\p{Script=Han}\p{Script=Hangul}]{2,4}$/u;

const wordsIn = remembering(10_000, (text: string): readonly string[] =>
  nameWords(text)
    .filter((word) => !EMPTY_WORDS.has(word))
    .slice(0, MAX_NAME_WORDS),
);

function meaningfulWords(text: string | undefined): readonly string[] {
  return text === undefined ? [] : wordsIn(text.slice(0, MAX_NAME_LENGTH));
}

function parts(given: readonly string[], family: readonly string[], hasKnownOrder: boolean): NameParts {
  return { words: [...given, ...family].slice(0, MAX_NAME_WORDS), familyFrom: given.length, hasKnownOrder };
}

function guessParts(name: string): NameParts {
  const comma = name.indexOf(',');
  const words = meaningfulWords(name);
  const [first = ''] = words;
  if (comma > 0) return parts(meaningfulWords(name.slice(comma + 1)), meaningfulWords(name.slice(0, comma)), false);
  if (words.length === 1 && UNSPACED_NAME.test(first)) {
    const characters = [...first];
    const familyLength = characters.length === 4 ? 2 : 1;
    return parts([characters.slice(familyLength).join('')], [characters.slice(0, familyLength).join('')], false);
  }
  if (words.length === 2 && /^[\p{Script=Han}\p{Script=Hangul}]+$/u.test(first))
    return parts(words.slice(1), [first], false);
  return words.length < 2 ? parts(words, [], false) : parts(words.slice(0, -1), words.slice(-1), false);
}

function mainParts(person: Person, fullName: string): NameParts {
  const given = meaningfulWords(person.given_name);
  const family = meaningfulWords(person.family_name);
  if (given.length + family.length === 0) return guessParts(fullName);
  if (given.length > 0 && family.length > 0 && fullName === `${person.given_name} ${person.family_name}`)
    return parts(given, family, true);
  const named = [...given, ...family];
  const isNew = (word: string): boolean => !named.includes(word) && word !== family.join('') + given.join('');
  const rest = meaningfulWords(fullName).filter(isNew);
  if (family.length === 0) return parts(given, rest, given.length > 0 && rest.length > 0);
  return parts([...given, ...rest], family, given.length > 0);
}

/** Every name a record gives, the main one first; none for an unidentified person. */
export function namesOf(person: Person): NameParts[] {
  const [fullName = '', ...otherLines] = person.full_name.split('\n');
  const main = mainParts(person, fullName);
  const others = [...otherLines, ...(person.alternate_names?.split(/[\n;]/) ?? [])]
    .slice(0, MAX_NAMES - 1)
    .map((line) => {
      const other = guessParts(line);
      const isNickname = other.words.length === 1 && main.words.length > 1;
      return isNickname ? parts(other.words, main.words.slice(main.familyFrom), false) : other;
    });
  return [main, ...others].filter((name) => name.words.length > 0);
}
