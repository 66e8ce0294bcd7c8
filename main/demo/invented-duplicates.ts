import { type Person, toPfifTime } from '../../pfif/model.ts';
import { type InventedName, nameFields } from './invented-names.ts';
import { inventNote, isSoughtStatus } from './invented-notes.ts';
import type { InventedPerson } from './invented-people.ts';
import type { Random } from './random.ts';

/** How the second record's name differs from the first's. `rescripted` falls back to `misspelt` for a Latin name. */
export const VARIATIONS = ['misspelt', 'rescripted', 'reordered', 'shortened', 'retyped'] as const;
export type Variation = (typeof VARIATIONS)[number];

const SOUND_ALIKES: readonly (readonly [string, string])[] = [
  ['v', 'b'],
  ['z', 's'],
  ['ll', 'y'],
  ['ou', 'u'],
  ['ss', 's'],
  ['mm', 'm'],
  ['ph', 'f'],
  ['kh', 'j'],
  ['sh', 'ch'],
  ['i', 'y'],
  ['qu', 'k'],
  ['ks', 'x'],
  ['ee', 'i'],
];

function withoutAccents(text: string): string {
  return text
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize('NFC');
}

/** One slip of the ear or the finger. The first letter stays, as it mostly does. */
export function misspell(word: string, random: Random): string {
  const [heard, written] = random.pick(SOUND_ALIKES);
  if (word.includes(heard, 1)) return word.charAt(0) + word.slice(1).replace(heard, written);
  if (word.length < 4) return word + word.slice(-1);
  const at = random.between(1, word.length - 2);
  const [before, letter, after] = [word.slice(0, at), word.charAt(at), word.slice(at + 1)];
  const slips = [
    after,
    letter + letter + after,
    after.charAt(0) + letter + after.slice(1),
    (letter === 'e' ? 'a' : 'e') + after,
  ];
  return before + random.pick(slips.filter((slip) => slip !== letter + after));
}

function variedName(original: InventedPerson, variation: Variation, random: Random): Partial<Person> {
  const { name, person } = original;
  const latin = (given: string, family: string): Partial<Person> => {
    const varied: InventedName = {
      ...name,
      given: { ...name.given, latin: given },
      family: { ...name.family, latin: family },
    };
    return nameFields(varied, 'latin');
  };
  const [given, family] = [name.given.latin, name.family.latin];
  if (variation === 'rescripted' && name.given.native !== given) {
    return nameFields(name, person.given_name === given ? 'native' : 'latin');
  }
  if (variation === 'reordered') return { full_name: name.familyFirst ? `${given} ${family}` : `${family}, ${given}` };
  if (variation === 'shortened') return latin(given, family.split(' ')[0] ?? family);
  if (variation === 'retyped') return latin(withoutAccents(given).toUpperCase(), withoutAccents(family).toUpperCase());
  return random.chance(0.4) ? latin(misspell(given, random), family) : latin(given, misspell(family, random));
}

/** A second report of the same human by someone else: another id, a varied name, fewer details, often the opposite news. */
export function inventDuplicate(
  original: InventedPerson,
  personRecordId: string,
  random: Random,
  variation: Variation = random.pick(VARIATIONS),
): InventedPerson {
  const first = original.person;
  const person: Person = {
    person_record_id: personRecordId,
    source_date: toPfifTime(Date.parse(first.source_date) + random.between(60, 36_000) * 1000),
    source_name: 'Enquiry desk',
    author_name: 'Enquiry desk',
    full_name: first.full_name,
    ...variedName(original, variation, random),
  };
  const keep = (probability: number, ...fields: Exclude<keyof Person, 'sex'>[]): void => {
    if (!random.chance(probability)) return;
    for (const field of fields) if (first[field] !== undefined) person[field] = first[field];
  };
  if (first.sex !== undefined && random.chance(0.9)) person.sex = first.sex;
  if (first.age !== undefined && random.chance(0.9)) {
    person.age = String(Math.max(0, Number(first.age) + (random.chance(0.35) ? random.pick([-2, -1, 1, 2]) : 0)));
  }
  keep(0.5, 'date_of_birth');
  keep(0.92, 'home_city', 'home_state', 'home_country');
  keep(0.6, 'home_street', 'home_neighborhood', 'home_postal_code');
  keep(0.2, 'description');
  const wasSought = isSoughtStatus(original.notes.at(-1)?.status ?? 'information_sought');
  const status = wasSought === random.chance(0.7) ? 'believed_alive' : 'information_sought';
  const notes = original.notes.length > 0 ? [inventNote(person, status, 1, random)] : [];
  return { ...original, person, notes };
}
