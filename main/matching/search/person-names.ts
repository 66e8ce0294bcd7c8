import type { Person } from '../../../pfif/model.ts';
import { REDACTED, redactorFor } from '../../registry/redaction.ts';
import { compoundsOf, divisionsOf, MAX_NAME_WORDS } from '../names/name-parts.ts';

/** A person's names past this many are not indexed. */
export const MAX_NAMES = 12;
const MAX_NAME_LENGTH = 500;
const NAME_SEPARATOR = /[\n;]/;

export type NameFields = Pick<Person, 'full_name' | 'given_name' | 'family_name' | 'alternate_names'>;

export function writtenNamesOf(person: NameFields): string[] {
  const names = [
    ...person.full_name.split(NAME_SEPARATOR),
    `${person.given_name ?? ''} ${person.family_name ?? ''}`,
    ...(person.alternate_names?.split(NAME_SEPARATOR) ?? []),
  ];
  const distinct = new Set(names.map((name) => name.trim().slice(0, MAX_NAME_LENGTH)));
  distinct.delete('');
  return [...distinct].slice(0, MAX_NAMES);
}

const redactContacts = redactorFor([]);

/** A phone number or address typed into a name is hidden from the public, who must not find it by searching either. */
function withoutContacts(name: string): string {
  return redactContacts(name).replaceAll(REDACTED, ' ');
}

/** "abdul rahman khan" with the compound "abdulrahman" gives "abdulrahman khan". */
function withCompound(words: string[], compound: string): string[] | undefined {
  for (let start = 0; start < words.length; start++) {
    for (const count of [2, 3]) {
      if (words.slice(start, start + count).join('') === compound) return words.toSpliced(start, count, compound);
    }
  }
  return undefined;
}

/** Each way to read a person's names as a list of folded words. A query is paired with one of them at a time. */
export function wordListsOf(person: NameFields): string[][] {
  const lists = new Map<string, string[]>();
  const add = (words: string[] | undefined): void => {
    if (words?.length) lists.set(words.join(' '), words);
  };
  const pooled = new Set<string>();
  let longest = 0;
  for (const name of writtenNamesOf(person).map(withoutContacts)) {
    const divisions = divisionsOf(name);
    const written = divisions[0] ?? [];
    divisions.forEach(add);
    for (const compound of compoundsOf(name, written)) add(withCompound(written, compound));
    if (divisions.length > 1) continue;
    for (const word of written) pooled.add(word);
    longest = Math.max(longest, written.length);
  }
  // So that a nickname, given by itself, is found together with the family name.
  if (pooled.size > longest) add([...pooled].slice(0, 2 * MAX_NAME_WORDS));
  return [...lists.values()];
}
