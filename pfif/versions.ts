import type { LoosePerson } from './clean.ts';
import { NOTE_FIELDS, type Note, PERSON_FIELDS, type Person, type PfifVersion } from './model.ts';

/** A version's elements in the order they are written, each with the 1.4 field that it holds. */
export type Layout<Field> = readonly (readonly [element: string, field: Field])[];

const OLDER_NAMES: Record<string, string> = {
  given_name: 'first_name',
  family_name: 'last_name',
  description: 'other',
  author_made_contact: 'found',
};
const OLDEST_NAMES: Record<string, string> = { ...OLDER_NAMES, home_postal_code: 'home_zip' };

function layout<Field extends string>(
  fields: readonly Field[],
  without: Field[],
  names: Record<string, string>,
): Layout<Field> {
  return fields.filter((field) => !without.includes(field)).map((field) => [names[field] ?? field, field]);
}

const PERSON_1_1_ORDER: (keyof Person)[] = [
  'person_record_id',
  'entry_date',
  'author_name',
  'author_email',
  'author_phone',
  'source_name',
  'source_date',
  'source_url',
  'given_name',
  'family_name',
  'home_city',
  'home_state',
  'home_neighborhood',
  'home_street',
  'home_postal_code',
  'photo_url',
  'description',
];

export const PERSON_LAYOUTS: Record<PfifVersion, Layout<keyof Person>> = {
  '1.1': layout(PERSON_1_1_ORDER, [], OLDEST_NAMES),
  '1.2': layout(PERSON_FIELDS, ['alternate_names', 'profile_urls', 'full_name', 'expiry_date'], OLDER_NAMES),
  '1.3': layout(PERSON_FIELDS, ['alternate_names', 'profile_urls'], OLDER_NAMES),
  '1.4': layout(PERSON_FIELDS, [], {}),
};

export const NOTE_LAYOUTS: Record<PfifVersion, Layout<keyof Note>> = {
  '1.1': layout(NOTE_FIELDS, ['photo_url', 'person_record_id', 'linked_person_record_id', 'status'], OLDER_NAMES),
  '1.2': layout(NOTE_FIELDS, ['photo_url'], OLDER_NAMES),
  '1.3': layout(NOTE_FIELDS, ['photo_url'], OLDER_NAMES),
  '1.4': layout(NOTE_FIELDS, [], {}),
};

/** Like Person Finder, the reader takes any version's element names under any version's namespace. */
export const FIELD_OF_ELEMENT: Record<'person' | 'note', ReadonlyMap<string, string>> = {
  person: new Map(Object.values(PERSON_LAYOUTS).flat()),
  note: new Map(Object.values(NOTE_LAYOUTS).flat()),
};

/** Before 1.3 there is no expiry_date, so a placeholder would read as a person with no name. */
export function hasPlaceholders(version: PfifVersion): boolean {
  return version >= '1.3';
}

const DESCRIPTION_LABEL = 'description:';

function unindented(text: string): string[] {
  return text.split('\n').map((line) => line.trim());
}

/** `other` holds `key: value` entries. Where the description is the only one, its label and indentation go. */
export function descriptionOfOther(other: string): string {
  const text = other.trim();
  if (!text.startsWith(DESCRIPTION_LABEL)) return text;
  const rest = text.slice(DESCRIPTION_LABEL.length);
  return /\n[^\s:]+:/.test(rest) ? text : unindented(rest).join('\n');
}

function otherOfDescription(description: string): string {
  if (description.startsWith(DESCRIPTION_LABEL) && descriptionOfOther(description) === description) return description;
  return [DESCRIPTION_LABEL, ...unindented(description)].join('\n    ');
}

const US_STATES = new Set(
  (
    'AL AK AZ AR CA CO CT DE DC FL GA HI ID IL IN IA KS KY LA ME MD MA MI MN MS MO MT NE NV NH NJ NM NY NC ND OH OK OR ' +
    'PA RI SC SD TN TX UT VT VA WA WV WI WY'
  ).split(' '),
);

/** PFIF 1.1 has no country, as it was made for the United States. */
export function hasAmericanHome({ home_state, home_postal_code }: LoosePerson): boolean {
  const state = home_state?.trim();
  return state ? US_STATES.has(state.toUpperCase()) : /^\d{5}(?:-?\d{4})?$/.test(home_postal_code?.trim() ?? '');
}

/** A person's values as an older version holds them, still under the 1.4 field names. */
export function personForVersion(person: Person, version: PfifVersion): Person {
  if (version === '1.4') return person;
  const older = { ...person };
  if (person.description) older.description = otherOfDescription(person.description);
  if (version !== '1.3') Object.assign(older, twoPartName(person));
  if (version === '1.1') {
    const wouldPassAsAmerican = hasAmericanHome(person) && (person.home_country ?? 'US') !== 'US';
    if (wouldPassAsAmerican || !/^\d+$/.test(person.home_postal_code ?? '')) older.home_postal_code = undefined;
  }
  return older;
}

/** With no full_name, the two parts must carry the whole name, or it would vanish. */
function twoPartName({
  full_name,
  given_name = '',
  family_name = '',
}: Person): Pick<Person, 'given_name' | 'family_name'> {
  const [name = ''] = full_name.split('\n', 1);
  if ((given_name && family_name) || name === given_name + family_name) return { given_name, family_name };
  const space = name.lastIndexOf(' ');
  if (space < 0) return { given_name: name, family_name: '' };
  return { given_name: name.slice(0, space).trimEnd(), family_name: name.slice(space + 1) };
}
