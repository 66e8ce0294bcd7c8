import type { Note, Person } from '../../../pfif/model.ts';
import { toAsciiDigits } from '../../../pfif/values.ts';
import { nameWords } from '../names/index.ts';

/** What staff can find someone by, besides a name. */
export type DetailKind = 'id' | 'phone' | 'description';

/** Numbers are compared by their end, so that a country or trunk prefix makes no difference. */
const PHONE_DIGITS = 7;
const PHONE = /\d(?:[\d ().-]{5,18})\d/g;
/** Distinct words of a description past this many are not indexed. */
const MAX_DESCRIPTION_WORDS = 200;
const MAX_SCANNED_TEXT = 10_000;
const MAX_PHONES = 50;

function phonesIn(texts: (string | undefined)[]): string[] {
  const text = toAsciiDigits(texts.join('\n').slice(0, MAX_SCANNED_TEXT));
  return (text.match(PHONE) ?? [])
    .slice(0, MAX_PHONES)
    .map((written) => written.replace(/\D/g, ''))
    .filter((digits) => digits.length >= PHONE_DIGITS)
    .map((digits) => `phone ${digits.slice(-PHONE_DIGITS)}`);
}

function idDetail(id: string): string {
  return `id ${id.slice(id.lastIndexOf('/') + 1).toLowerCase()}`;
}

function descriptionWords(text: string): string[] {
  const words = new Set(nameWords(text.slice(0, MAX_SCANNED_TEXT)));
  return [...words].slice(0, MAX_DESCRIPTION_WORDS).map((word) => `word ${word}`);
}

export function detailsOfPerson(person: Person, remarks: string | undefined): string[] {
  return [
    idDetail(person.person_record_id),
    ...phonesIn([person.author_phone, person.full_name, person.alternate_names, person.description, remarks]),
    ...descriptionWords(person.description ?? ''),
  ];
}

export function detailsOfNote(note: Note): string[] {
  return phonesIn([note.phone_of_found_person, note.author_phone, note.text]);
}

/** For each kind that a query could be, the details that a person must have, all of them. */
export function detailsOfQuery(query: string): [DetailKind, string[]][] {
  const isNumber = /^[+\d ().-]+$/.test(toAsciiDigits(query));
  const wanted: [DetailKind, string[]][] = [
    ['id', /\s/.test(query) ? [] : [idDetail(query)]],
    ['phone', isNumber ? phonesIn([query.replace(/[^\p{N}]/gu, '')]) : []],
    ['description', descriptionWords(query)],
  ];
  return wanted.filter(([, details]) => details.length > 0);
}

/** FNV-1a. The index holds only these, and a hit is checked against the record itself. */
export function hashDetail(detail: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < detail.length; at++) hash = Math.imul(hash ^ detail.charCodeAt(at), 0x01000193);
  return hash;
}
