import type { Note, Person } from '../../../pfif/model.ts';
import { RECORDS_ITEM } from '../services.ts';
import { LARGEST_INLINE_ITEM } from '../wire/api.ts';
import type { BinaryItems } from '../wire/message.ts';
import { labelOf, toPhoneId } from './conventions.ts';
import { writePhonePayload } from './java-writer.ts';
import type { PhoneNote, PhonePerson } from './payload.ts';

/** In bytes on the wire. The longest person and the longest note together fit one item. */
const LONGEST = { field: 200, description: 2400, location: 400, text: 3600 } as const;
export const LONGEST_PHONE_ID = 600;

function clipped(text: string | undefined, mostBytes: number = LONGEST.field): string | null {
  if (!text) return null;
  if (text.length * 3 <= mostBytes) return text;
  let bytes = '…'.length * 3;
  for (let end = 0; end < text.length; end++) {
    const unit = text.charCodeAt(end);
    bytes += unit < 0x80 ? 1 : unit < 0x800 ? 2 : 3;
    if (bytes > mostBytes) return `${text.slice(0, end).replace(/[\ud800-\udbff]$/, '')}…`;
  }
  return text;
}

export function secondsOf(time: string): number {
  return Math.floor(Date.parse(time) / 1000);
}

/** A phone has no place for a range of ages, and reads 0 as unknown. */
function wholeAge({ age }: Person): number | null {
  return Number(age) > 0 ? Number(age) : null;
}

/** `person` must come from the public view: every field that it has is passed on. */
export function phonePersonOf(person: Person): PhonePerson {
  const age = wholeAge(person);
  const ageInWords = person.age && !age ? `Age: ${person.age === '0' ? 'under 1' : person.age}.` : undefined;
  return {
    metadata: {
      recordID: toPhoneId(person.person_record_id),
      entryDate: secondsOf(person.source_date),
      sourceDate: secondsOf(person.source_date),
      // Phones never act on it, and each centre has its own retention period.
      expiryDate: null,
      authorName: clipped(person.author_name),
      authorEmail: null,
      authorPhone: null,
      sourceName: clipped(person.source_name),
      sourceUrl: null,
    },
    identity: {
      name: {
        fullName: clipped(person.full_name) ?? '',
        givenName: clipped(person.given_name),
        familyName: clipped(person.family_name),
        alternateNames: clipped(person.alternate_names),
      },
      description: clipped([ageInWords, person.description].filter(Boolean).join(' '), LONGEST.description),
      sex: person.sex ?? null,
      age,
      dateOfBirth: null,
      home: {
        street: null,
        neighborhood: clipped(person.home_neighborhood),
        city: clipped(person.home_city),
        state: clipped(person.home_state),
        zip: null,
        country: clipped(person.home_country),
      },
      photoUrl: null,
      profileUrls: null,
    },
  };
}

export function phoneNoteOf(note: Note): PhoneNote {
  const linkedId = note.linked_person_record_id && toPhoneId(note.linked_person_record_id);
  return {
    metadata: {
      recordID: toPhoneId(note.note_record_id),
      personID: toPhoneId(note.person_record_id),
      linkedPersonID: linkedId && linkedId.length <= LONGEST_PHONE_ID ? linkedId : null,
      // Phones list the status of the note with the greatest entry date, so it must not be the day it reached us.
      entryDate: secondsOf(note.source_date),
      sourceDate: secondsOf(note.source_date),
      authorName: clipped(note.author_name) ?? '',
      authorEmail: null,
      authorPhone: null,
    },
    status: {
      authorMadeContact: note.author_made_contact === 'true',
      status: labelOf(note.status),
      emailOfFoundPerson: null,
      phoneOfFoundPerson: null,
      lastKnownLocation: clipped(note.last_known_location, LONGEST.location),
      text: clipped(note.text, LONGEST.text) ?? '',
      photoUrl: null,
    },
  };
}

export interface PhoneMessage {
  notes: PhoneNote[];
  items: BinaryItems;
}

/** Spreads notes over as many messages as keep each item inline, since a phone may be unable to read a longer one. */
export function phoneMessagesOf(person: PhonePerson, notes: PhoneNote[]): PhoneMessage[] {
  const bytes = writePhonePayload({ person, notes });
  if (bytes.length < LARGEST_INLINE_ITEM || notes.length <= 1)
    return [{ notes, items: new Map([[RECORDS_ITEM, bytes]]) }];
  const half = Math.ceil(notes.length / 2);
  return [...phoneMessagesOf(person, notes.slice(0, half)), ...phoneMessagesOf(person, notes.slice(half))];
}
