export const PFIF_VERSIONS = ['1.1', '1.2', '1.3', '1.4'] as const;
export type PfifVersion = (typeof PFIF_VERSIONS)[number];

export const STATUSES = [
  'information_sought',
  'is_note_author',
  'believed_alive',
  'believed_missing',
  'believed_dead',
] as const;
export type Status = (typeof STATUSES)[number];

export const SEXES = ['female', 'male', 'other'] as const;
export type Sex = (typeof SEXES)[number];

/**
 * A person under PFIF 1.4's field names, whichever version it was read from.
 * An unknown value is absent, never empty. Times are `YYYY-MM-DDThh:mm:ssZ`.
 */
export interface Person {
  person_record_id: string;
  entry_date?: string;
  expiry_date?: string;
  author_name?: string;
  author_email?: string;
  author_phone?: string;
  source_name?: string;
  source_date: string;
  source_url?: string;
  /** Empty only in a placeholder, or where the source gave no name. */
  full_name: string;
  given_name?: string;
  family_name?: string;
  alternate_names?: string;
  description?: string;
  sex?: Sex;
  date_of_birth?: string;
  age?: string;
  home_street?: string;
  home_neighborhood?: string;
  home_city?: string;
  home_state?: string;
  home_postal_code?: string;
  home_country?: string;
  photo_url?: string;
  profile_urls?: string;
}

/** One dated statement about one person. Status lives only on notes. */
export interface Note {
  note_record_id: string;
  person_record_id: string;
  linked_person_record_id?: string;
  entry_date?: string;
  author_name: string;
  author_email?: string;
  author_phone?: string;
  source_date: string;
  author_made_contact?: 'true' | 'false';
  status?: Status;
  email_of_found_person?: string;
  phone_of_found_person?: string;
  last_known_location?: string;
  text: string;
  photo_url?: string;
}

export const PERSON_FIELDS = [
  'person_record_id',
  'entry_date',
  'expiry_date',
  'author_name',
  'author_email',
  'author_phone',
  'source_name',
  'source_date',
  'source_url',
  'full_name',
  'given_name',
  'family_name',
  'alternate_names',
  'description',
  'sex',
  'date_of_birth',
  'age',
  'home_street',
  'home_neighborhood',
  'home_city',
  'home_state',
  'home_postal_code',
  'home_country',
  'photo_url',
  'profile_urls',
] as const satisfies readonly (keyof Person)[];

export const NOTE_FIELDS = [
  'note_record_id',
  'person_record_id',
  'linked_person_record_id',
  'entry_date',
  'author_name',
  'author_email',
  'author_phone',
  'source_date',
  'author_made_contact',
  'status',
  'email_of_found_person',
  'phone_of_found_person',
  'last_known_location',
  'text',
  'photo_url',
] as const satisfies readonly (keyof Note)[];

/** What a staff export carries beside PFIF's own fields, and import honours. */
export interface StaffMarks {
  /** Values that have no PFIF field, one `label: value` a line. For staff only. */
  remarks?: string;
  /** Why the record may not leave the staff's hands. */
  restricted?: string;
}

export interface MarkedPerson extends StaffMarks {
  person: Person;
}

export interface MarkedNote extends StaffMarks {
  note: Note;
}

export interface MarkedPersonWithNotes extends MarkedPerson {
  notes: MarkedNote[];
}

export type MarkedRecord = MarkedPerson | MarkedNote;

export type RecordKind = 'person' | 'note';

export function kindOf(record: MarkedRecord): RecordKind {
  return 'person' in record ? 'person' : 'note';
}

export function idOf(record: MarkedRecord): string {
  return 'person' in record ? record.person.person_record_id : record.note.note_record_id;
}

export function fieldsOf(record: MarkedRecord): Person | Note {
  return 'person' in record ? record.person : record.note;
}

export interface Problem {
  severity: 'refused' | 'warning';
  /** The place in the input: a file and line, a row, a record id. */
  where: string;
  message: string;
}

/** Person Finder refuses fractions of a second, so times never carry one. */
export function toPfifTime(epochMs: number): string {
  return `${new Date(epochMs).toISOString().slice(0, 19)}Z`;
}

const PLACEHOLDER_FIELDS: ReadonlySet<string> = new Set([
  'person_record_id',
  'entry_date',
  'expiry_date',
  'source_date',
]);

/** Whether this is what a repository publishes in place of a deleted or expired person. */
export function isPlaceholder(person: Person): boolean {
  if (person.full_name !== '' || person.expiry_date === undefined) return false;
  return PERSON_FIELDS.every((field) => PLACEHOLDER_FIELDS.has(field) || !person[field]);
}
