import { distance } from 'fastest-levenshtein';
import { wordSimilarity } from '../names/index.ts';
import { compareAges, compareDates } from './birth.ts';
import { countBits, mix } from './bits.ts';
import { compareNames } from './compare-names.ts';
import { type Comparison, DateLevel, Field, NameLevel, SexLevel, TextLevel } from './evidence.ts';
import type { Namesakes } from './namesakes.ts';
import type { Population, Profile } from './population.ts';
import type { Term, Vocabulary } from './vocabulary.ts';

/** Clerks write 1 January for an unknown day, so even a register that shows it rarely must not trust it. */
const NEW_YEAR_CHANCE = 1 / 500;

/** A disaster has few towns, so their spellings across scripts meet again and again. */
const acrossScripts = new Map<number, boolean>();
const MAX_REMEMBERED = 50_000;

function soundAlike(a: Term, b: Term): boolean {
  const key = mix(a.hash, b.hash);
  if (acrossScripts.size > MAX_REMEMBERED) acrossScripts.clear();
  if (!acrossScripts.has(key)) acrossScripts.set(key, wordSimilarity(a.text.slice(0, 30), b.text.slice(0, 30)) >= 0.8);
  return acrossScripts.get(key) === true;
}

function areSpeltAlike(a: Term, b: Term): boolean {
  if (a.isLatin !== b.isLatin) return soundAlike(a, b);
  const shorter = Math.min(a.text.length, b.text.length);
  const both = a.letters & b.letters;
  if (
    shorter >= 5 &&
    ((both === b.letters && a.text.includes(b.text)) || (both === a.letters && b.text.includes(a.text)))
  )
    return true;
  const allowed = shorter < 4 ? 0 : shorter < 5 ? 1 : shorter < 10 ? 2 : 3;
  if (Math.abs(a.text.length - b.text.length) > allowed || countBits(a.letters ^ b.letters) > allowed + 1) return false;
  return distance(a.text, b.text) <= allowed;
}

function compareTexts(
  field: number,
  a: Term | undefined,
  b: Term | undefined,
  values: Vocabulary,
  result: Comparison,
): void {
  if (a === undefined || b === undefined) return;
  if (a === b) result.set(field, TextLevel.same, values.chance(a.count - 2));
  else if (!areSpeltAlike(a, b)) result.set(field, TextLevel.differs);
  else {
    const commoner = values.chance(Math.max(a.count, b.count) - 1);
    result.set(field, TextLevel.misspelt, Math.max(0.3 * commoner, 3 * values.share(Math.min(a.count, b.count) - 1)));
  }
}

function comparePostalCodes(a: Term | undefined, b: Term | undefined, codes: Vocabulary, result: Comparison): void {
  if (a === undefined || b === undefined) return;
  if (a === b) {
    result.set(Field.postalCode, TextLevel.same, codes.chance(a.count - 2));
    return;
  }
  const edits = distance(a.text, b.text);
  const isSwap = edits === 2 && a.letters === b.letters;
  const area = Math.max(2, Math.min(a.text.length, b.text.length) - 3);
  const isNear = a.text.slice(0, area) === b.text.slice(0, area);
  result.set(
    Field.postalCode,
    edits === 1 || isSwap ? TextLevel.misspelt : isNear ? TextLevel.near : TextLevel.differs,
  );
}

function compareBirths(a: Profile, b: Profile, dates: Vocabulary, result: Comparison): void {
  if (a.birth === undefined || b.birth === undefined) return;
  if (a.birthDate === undefined || b.birthDate === undefined) result.set(Field.age, compareAges(a.birth, b.birth));
  else if (a.birthDate === b.birthDate) {
    const least = a.birthDate.text.endsWith('-01-01') ? NEW_YEAR_CHANCE : 0;
    result.set(Field.birthDate, DateLevel.same, Math.max(least, dates.chance(a.birthDate.count - 2)));
  } else {
    result.set(
      Field.birthDate,
      compareDates(a.birthDate.text, b.birthDate.text, Math.abs(a.birth.year - b.birth.year)),
    );
  }
}

function compareSexes(a: Profile, b: Profile, result: Comparison): void {
  if (a.sex === undefined || b.sex === undefined) return;
  if (a.sex === b.sex) result.set(Field.sex, SexLevel.same);
  else result.set(Field.sex, a.isSexDoubtful || b.isSexDoubtful ? SexLevel.doubtful : SexLevel.differs);
}

function compareContacts(a: Profile, b: Profile, contacts: Vocabulary, result: Comparison): void {
  if (a.contacts.length === 0 || b.contacts.length === 0) return;
  const counts = a.contacts.filter((contact) => b.contacts.includes(contact)).map((contact) => contact.count);
  if (counts.length === 0) result.set(Field.contact, TextLevel.differs);
  else result.set(Field.contact, TextLevel.same, contacts.chance(Math.min(...counts) - 2));
}

/** Mario and Maria: one name's masculine and feminine forms are two names, often a brother's and a sister's. */
function areGenderedForms(a: Profile, b: Profile, result: Comparison): boolean {
  const level = result.level(Field.given);
  if (result.level(Field.sex) <= SexLevel.same || level <= NameLevel.same || level > NameLevel.resembles) return false;
  const [first, second] = [a.names[0]?.words[0], b.names[0]?.words[0]];
  return first?.opening === second?.opening && first?.text.at(-1) !== second?.text.at(-1);
}

/** Compares what is a person's own: names, birth and sex. `result` is reused, since a pass makes millions of comparisons. */
export function comparePersons(
  a: Profile,
  b: Profile,
  population: Population,
  namesakes: Namesakes,
  result: Comparison,
): void {
  result.clear();
  compareNames(a.names, b.names, population.vocabularies.words, result);
  result.isAcrossScripts = a.names[0]?.words[0]?.isLatin !== b.names[0]?.words[0]?.isLatin;
  compareBirths(a, b, population.vocabularies.birthDate, result);
  compareSexes(a, b, result);
  if (areGenderedForms(a, b, result)) result.set(Field.given, NameLevel.differs);
  const wholeNameChance = (result.chances[Field.given] as number) * (result.chances[Field.family] as number);
  if (wholeNameChance > 0 && Math.max(result.level(Field.given), result.level(Field.family)) <= NameLevel.misspelt) {
    result.namesakeLift = Math.max(namesakes.lift(a, wholeNameChance), namesakes.lift(b, wholeNameChance));
  }
}

/** Adds what a household may share: the address, a phone, and a description. */
export function compareSurroundings(
  a: Profile,
  b: Profile,
  { vocabularies, atlas }: Population,
  result: Comparison,
): void {
  compareTexts(Field.street, a.street, b.street, vocabularies.street, result);
  compareTexts(Field.neighbourhood, a.neighbourhood, b.neighbourhood, vocabularies.neighbourhood, result);
  comparePostalCodes(a.postalCode, b.postalCode, vocabularies.postalCode, result);
  compareTexts(Field.town, a.town, b.town, vocabularies.town, result);
  // Measuring is slow, and can matter only between people who may bear one name.
  const mayShareName =
    result.level(Field.given) !== NameLevel.differs && result.level(Field.family) !== NameLevel.differs;
  if (
    mayShareName &&
    atlas &&
    result.level(Field.town) === TextLevel.differs &&
    b.town &&
    a.town?.isNear(b.town, atlas)
  ) {
    result.set(Field.town, TextLevel.near);
  }
  compareTexts(Field.state, a.state, b.state, vocabularies.state, result);
  compareTexts(Field.description, a.description, b.description, vocabularies.description, result);
  compareContacts(a, b, vocabularies.contacts, result);
}
