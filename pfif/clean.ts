import {
  isPlaceholder,
  type MarkedNote,
  type MarkedPerson,
  NOTE_FIELDS,
  type Note,
  PERSON_FIELDS,
  type Person,
  type StaffMarks,
} from './model.ts';
import {
  asAge,
  asBirthDate,
  asBoolean,
  asCountry,
  asEmail,
  asPhone,
  asRecordId,
  asSex,
  asStatus,
  asTime,
  hasTimeZone,
  isRecordId,
  MAX_ID_LENGTH,
  tidyLines,
  tidyText,
  toOneLine,
  type ValueFormat,
} from './values.ts';

/** Person Finder refuses a record with more than this in any but its long fields. */
export const MAX_SHORT_FIELD_BYTES = 1500;
/** All the text of one record, remarks included. */
export const MAX_RECORD_CHARACTERS = 250_000;

type Loose<Fields> = { readonly [Field in keyof Fields | keyof StaffMarks]?: string | null | undefined };
export type LoosePerson = Loose<Person>;
export type LooseNote = Loose<Note>;

export type Cleaned<Marked> =
  | { record: Marked; warnings: readonly string[]; refusal?: undefined }
  | { record?: undefined; warnings?: undefined; refusal: string };

type Field = keyof Person | keyof Note;
type Rule =
  | { kind: 'id' | 'time' | 'entry-date' | 'line' | 'lines' | 'long-line' | 'long-lines' | 'long-text' }
  | { kind: 'typed'; format: ValueFormat; expected: string };

const typed = (format: ValueFormat, expected: string): Rule => ({ kind: 'typed', format, expected });
const EMAIL = typed(asEmail, 'an e-mail address');
const PHONE = typed(asPhone, 'a phone number in digits');

const RULES: Partial<Record<Field, Rule>> = {
  person_record_id: { kind: 'id' },
  note_record_id: { kind: 'id' },
  linked_person_record_id: typed(asRecordId, 'a record id'),
  entry_date: { kind: 'entry-date' },
  expiry_date: { kind: 'time' },
  source_date: { kind: 'time' },
  author_name: { kind: 'lines' },
  full_name: { kind: 'lines' },
  alternate_names: { kind: 'lines' },
  last_known_location: { kind: 'lines' },
  description: { kind: 'long-text' },
  text: { kind: 'long-text' },
  photo_url: { kind: 'long-line' },
  profile_urls: { kind: 'long-lines' },
  author_email: EMAIL,
  email_of_found_person: EMAIL,
  author_phone: PHONE,
  phone_of_found_person: PHONE,
  sex: typed(asSex, 'female, male or other'),
  date_of_birth: typed(asBirthDate, 'a real date as YYYY, YYYY-MM or YYYY-MM-DD'),
  age: typed(asAge, 'a number of years or a range such as 30-35'),
  home_country: typed(asCountry, 'a two-letter country code'),
  author_made_contact: typed(asBoolean, 'true or false'),
  status: typed(asStatus, 'a PFIF status'),
};

interface Step {
  field: Field;
  rule: Rule;
}

const stepsFor = (fields: readonly Field[]): Step[] =>
  fields.map((field) => ({ field, rule: RULES[field] ?? { kind: 'line' } }));
const PERSON_STEPS = stepsFor(PERSON_FIELDS);
const NOTE_STEPS = stepsFor(NOTE_FIELDS);

interface Draft {
  fields: Partial<Record<Field, string>>;
  remarks: string | undefined;
  warnings: string[];
}

/**
 * Makes a person that passes the PFIF 1.4 schema and Person Finder's checks. Cleaning the result changes nothing.
 * `fallbackSourceDate` dates a person who has neither a source_date nor an entry_date; without it they are refused.
 */
export function cleanPerson(loose: LoosePerson, fallbackSourceDate?: string): Cleaned<MarkedPerson> {
  const draft = draftOf(loose, PERSON_STEPS);
  if (typeof draft === 'string') return { refusal: draft };
  const { fields, warnings } = draft;
  if (!fields.person_record_id) return { refusal: 'The person has no person_record_id.' };
  if (!fields.source_date) {
    const standIn = fields.entry_date ?? fallbackSourceDate;
    if (!standIn) return { refusal: 'The person has no source_date.' };
    fields.source_date = standIn;
    warnings.push(`The person has no source_date, so ${standIn} is used.`);
  }
  fields.full_name ??= clip(`${fields.given_name ?? ''} ${fields.family_name ?? ''}`.trim());
  const person = fields as Person;
  if (person.full_name === '' && !isPlaceholder(person)) warnings.push('The person has no name.');
  return finish<MarkedPerson>({ person }, draft, loose);
}

/** Makes a note that passes the PFIF 1.4 schema and Person Finder's checks. Cleaning the result changes nothing. */
export function cleanNote(loose: LooseNote): Cleaned<MarkedNote> {
  const draft = draftOf(loose, NOTE_STEPS);
  if (typeof draft === 'string') return { refusal: draft };
  const { fields, warnings } = draft;
  if (!fields.note_record_id) return { refusal: 'The note has no note_record_id.' };
  if (!fields.person_record_id) return { refusal: 'The note has no person_record_id to say whom it is about.' };
  if (!fields.source_date) return { refusal: 'The note has no source_date.' };
  if (!fields.author_name) warnings.push('The note has no author_name.');
  fields.author_name ??= '';
  fields.text ??= '';
  return finish<MarkedNote>({ note: fields as Note }, draft, loose);
}

/** Adds a `label: value` line to staff remarks, unless they already have it. */
export function addRemark(remarks: string | null | undefined, label: string, value: string): string {
  const line = `${toOneLine(tidyText(label))}: ${toOneLine(tidyText(value))}`.trim();
  if (!remarks) return line;
  return `\n${remarks}\n`.includes(`\n${line}\n`) ? remarks : `${remarks}\n${line}`;
}

/** A value in quotation marks, short enough for a message. */
export function quote(value: string): string {
  const shown = toOneLine(value.slice(0, 60)).toWellFormed();
  return `"${shown}${value.length > 60 ? '…' : ''}"`;
}

/** The cleaned fields, or the reason to refuse the record. */
function draftOf(loose: LoosePerson & LooseNote, steps: readonly Step[]): Draft | string {
  const draft: Draft = { fields: {}, remarks: undefined, warnings: [] };
  if (loose.remarks) draft.remarks = tidyLines(tidyText(loose.remarks));
  for (const { field, rule } of steps) {
    const given = loose[field];
    const value = given && tidyText(given);
    if (!value) continue;
    const refusal = applyRule(draft, field, rule, value);
    if (refusal) return refusal;
  }
  return draft;
}

function applyRule(draft: Draft, field: Field, rule: Rule, value: string): string | undefined {
  const { fields } = draft;
  switch (rule.kind) {
    case 'id':
      if (value.length > MAX_ID_LENGTH) return `${field} is longer than ${MAX_ID_LENGTH} characters.`;
      if (!isRecordId(value)) return `${field} ${quote(value)} is not of the form domain/local-part.`;
      fields[field] = value;
      return;
    case 'time': {
      const time = asTime(value);
      if (!time) return `${field} ${quote(value)} is not a real date and time such as 2024-03-01T14:30:00Z.`;
      if (time !== value && !hasTimeZone(value)) {
        draft.warnings.push(`${field} ${quote(value)} names no time zone, so it is read as UTC.`);
      }
      fields[field] = time;
      return;
    }
    case 'entry-date': {
      // Every receiver sets its own entry_date, so a faulty one costs nothing.
      const time = asTime(value);
      if (time) fields[field] = time;
      return;
    }
    case 'typed': {
      const formatted = isShort(value) ? rule.format(toOneLine(value)) : undefined;
      if (formatted === undefined) setAside(draft, field, value, `is not ${rule.expected}`);
      else fields[field] = formatted;
      return;
    }
    case 'line':
    case 'lines': {
      const shaped = rule.kind === 'line' ? toOneLine(value) : tidyLines(value);
      if (!isShort(shaped)) setAside(draft, field, value, `is cut to ${MAX_SHORT_FIELD_BYTES} bytes`);
      fields[field] = clip(shaped);
      return;
    }
    case 'long-line':
      fields[field] = toOneLine(value);
      return;
    case 'long-lines':
      fields[field] = tidyLines(value);
      return;
    case 'long-text':
      fields[field] = value;
      return;
  }
}

function setAside(draft: Draft, field: Field, value: string, fault: string): void {
  draft.remarks = addRemark(draft.remarks, field, value);
  draft.warnings.push(`${field} ${quote(value)} ${fault}; the value is kept in the staff remarks.`);
}

function finish<Marked extends StaffMarks>(record: Marked, draft: Draft, loose: Loose<StaffMarks>): Cleaned<Marked> {
  if (draft.remarks) record.remarks = draft.remarks;
  // Protection fails closed: a reason that tidies away to nothing still restricts.
  if (loose.restricted?.trim()) record.restricted = toOneLine(tidyText(loose.restricted)) || 'restricted';
  let size = (record.remarks?.length ?? 0) + (record.restricted?.length ?? 0);
  for (const field in draft.fields) size += (draft.fields[field as Field] as string).length;
  if (size > MAX_RECORD_CHARACTERS) {
    return { refusal: `The record holds more than ${MAX_RECORD_CHARACTERS.toLocaleString('en')} characters.` };
  }
  return { record, warnings: draft.warnings };
}

const encoder = new TextEncoder();
const shortFieldBytes = new Uint8Array(MAX_SHORT_FIELD_BYTES);

function fittingLength(value: string): number {
  if (value.length * 3 <= MAX_SHORT_FIELD_BYTES) return value.length;
  return encoder.encodeInto(value, shortFieldBytes).read;
}

function isShort(value: string): boolean {
  return fittingLength(value) === value.length;
}

function clip(value: string): string {
  return isShort(value) ? value : value.slice(0, fittingLength(value)).trimEnd();
}
