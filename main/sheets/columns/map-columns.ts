import { hash } from 'node:crypto';
import { type ColumnField, type ListChoices, NOTE_COLUMNS } from '../../../shared/lists.ts';
import { columnLetter } from '../grid/grid.ts';
import { looksLikeDate } from '../values/dates.ts';
import { keyOf, readStatus, readYesOrNo } from '../values/words.ts';
import { type HeaderMeaning, meaningOfHeader } from './header-names.ts';

/** The user's corrections, by column position, for each set of column names that has had some. */
export type RememberedColumns = Record<string, Record<string, ColumnField>>;

export interface Header {
  sheet: string;
  /** 0 where the table has no header. */
  row: number;
  names: string[];
}

/** Fields that any number of columns can feed. */
const REPEATABLE: readonly ColumnField[] = [
  'remarks',
  'row_number',
  'ignore',
  'restricted',
  'consent',
  'staff_remarks',
  'description',
  'alternate_names',
  'text',
];
/** Columns that a table of notes can have too. */
const SHARED_WITH_NOTES = [
  'person_record_id',
  'author_name',
  'author_email',
  'author_phone',
  'source_date',
  'photo_url',
];

/** Stands for a set of column names without holding them: a presumed header may really be a person. */
export function signatureOf(names: readonly string[]): string {
  return hash('sha256', names.map(keyOf).join('\n'), 'base64url').slice(0, 22);
}

export function addressOf({ sheet, row }: Header, index: number): string {
  return `${sheet}!${columnLetter(index)}${row}`;
}

/** The key in the user's choices that speaks of this column, if any does. */
export function choiceKeyOf(header: Header, index: number, chosen: ListChoices['columns'] = {}): string | undefined {
  const keys = Object.keys(chosen);
  const isNamed = (key: string, name = ''): boolean =>
    name !== '' && (key === name || (keyOf(key) !== '' && keyOf(key) === keyOf(name)));
  return (
    keys.find((key) => key === addressOf(header, index)) ??
    keys.find((key) => isNamed(key, header.names[index])) ??
    keys.find((key) => key === columnLetter(index) && !header.names.some((name) => isNamed(key, name)))
  );
}

/** The field of each column. `fixed` holds the user's word, and `samples` the first values of each column. */
export function mapColumns(
  names: readonly string[],
  fixed: readonly (ColumnField | undefined)[],
  samples: readonly string[][],
): ColumnField[] {
  const meanings = samples.map((_, index) => fixed[index] ?? meaningOfHeader(names[index] ?? '') ?? 'remarks');
  const taken = new Set(fixed);
  return meanings.map((meaning, index) => {
    const chosen = fixed[index];
    if (chosen) return chosen;
    const field = settle(meaning, new Set(meanings), samples[index] ?? [], names[index] ?? '');
    if (taken.has(field) && !REPEATABLE.includes(field)) return 'remarks';
    taken.add(field);
    return field;
  });
}

function settle(
  meaning: HeaderMeaning,
  others: ReadonlySet<HeaderMeaning>,
  samples: string[],
  name: string,
): ColumnField {
  const mostly = (test: (cell: string) => unknown): boolean => samples.filter(test).length * 2 > samples.length;
  switch (meaning) {
    case 'name':
      if (others.has('given_name')) return others.has('family_name') ? unless('full_name', others) : 'family_name';
      return others.has('family_name') ? 'given_name' : unless('full_name', others);
    // Beside a column of whole names, these two name a household and a relative.
    case 'family':
      return others.has('given_name') && !others.has('name') ? unless('family_name', others) : 'remarks';
    case 'father_name':
      return others.has('family_name') && !others.has('full_name') ? 'middle_name' : 'remarks';
    case 'state_or_status':
      if (samples.some(readStatus) && mostly((cell) => cell.length > 2)) return 'status';
      // "Estado" and "État" often tell of someone's health, which must not land in a public field.
      return keyOf(name) === 'state' || others.has('status') ? 'home_state' : 'remarks';
    case 'last_seen':
      return mostly(looksLikeDate) ? 'remarks' : 'last_known_location';
    // Our export repeats the standing status on every row, for readers. The notes carry it.
    case 'current_status':
      return others.has('note_record_id') ? 'ignore' : unless('status', others);
    // PFIF 1.1 and 1.2 call the field "found". In an everyday list it is no statement about the note's author.
    case 'author_made_contact':
      return keyOf(name) !== 'found' || (others.has('note_record_id') && mostly(readYesOrNo)) ? meaning : 'remarks';
    default:
      return meaning;
  }
}

function unless(field: ColumnField, others: ReadonlySet<HeaderMeaning>): ColumnField {
  return others.has(field) ? 'remarks' : field;
}

export function isNoteColumn(field: ColumnField): boolean {
  return (NOTE_COLUMNS as readonly string[]).includes(field);
}

export function isOnlyOfPerson(field: ColumnField): boolean {
  return !isNoteColumn(field) && !SHARED_WITH_NOTES.includes(field);
}

/** Whether the rows are notes on people known already. Person Finder's notes template repeats the name as a reminder. */
export function holdsOnlyNotes(fields: readonly ColumnField[]): boolean {
  if (!fields.includes('person_record_id') || !fields.some(isNoteColumn)) return false;
  const ofPerson = fields.filter(isOnlyOfPerson);
  if (ofPerson.length === 0) return true;
  return (
    ofPerson.join() === 'full_name' && fields.includes('author_made_contact') && !fields.includes('note_record_id')
  );
}
