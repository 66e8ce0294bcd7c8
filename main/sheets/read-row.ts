import { addRemark, type LooseNote, type LoosePerson, quote } from '../../pfif/clean.ts';
import { asEmail, asPhone, hasTimeZone, isRecordId, tidyText } from '../../pfif/values.ts';
import type { ColumnField } from '../../shared/lists.ts';
import { isNoteColumn, isOnlyOfPerson } from './columns/map-columns.ts';
import type { Row } from './grid/grid.ts';
import type { Column, TablePlan } from './survey.ts';
import { readAge } from './values/ages.ts';
import { readCountry } from './values/countries.ts';
import { readBirthDate, readTime } from './values/dates.ts';
import {
  hasQuestionMark,
  isDash,
  type Reading,
  readSex,
  readStatus,
  readYesOrNo,
  saysUnknown,
} from './values/words.ts';

const REMEMBERED_READINGS = 2000;

type Writable<Fields> = { -readonly [Field in keyof Fields]?: string | undefined };
export type PersonDraft = Writable<LoosePerson>;
export type NoteDraft = Writable<LooseNote>;
type Values = Partial<Record<ColumnField, string>>;

/** What one row says. Ids and dates that it lacks are given later. */
export interface RowContent {
  person?: PersonDraft;
  /** An id without a domain, which only tells this file's people apart. */
  localId?: string;
  note?: NoteDraft;
  /** The remark that holds the row's number in its list. */
  numbering?: string;
  /** The row has a status that was not understood, so the list's own status does not hold for it. */
  hasOtherStatus?: boolean;
  warnings: string[];
  refusal?: string;
}

export interface RowSettings {
  now: number;
  utcOffset: number | undefined;
}

interface ValueReader {
  read(cell: string): Reading | undefined;
  expected: string;
}

/** Where a note takes each field from. Without a column of its own, it shares the author and date of the person. */
const NOTE_SOURCES: [field: keyof NoteDraft, own: ColumnField, shared?: ColumnField][] = [
  ['linked_person_record_id', 'linked_person_record_id'],
  ['author_made_contact', 'author_made_contact'],
  ['status', 'status'],
  ['email_of_found_person', 'email_of_found_person'],
  ['phone_of_found_person', 'phone_of_found_person'],
  ['last_known_location', 'last_known_location'],
  ['text', 'text'],
  ['note_record_id', 'note_record_id'],
  ['remarks', 'note_staff_remarks'],
  ['restricted', 'note_restricted'],
  ['photo_url', 'note_photo_url'],
  ['author_name', 'note_author_name', 'author_name'],
  ['author_email', 'note_author_email', 'author_email'],
  ['author_phone', 'note_author_phone', 'author_phone'],
  ['source_date', 'note_source_date', 'source_date'],
];
const NAME_FIELDS = ['full_name', 'given_name', 'middle_name', 'family_name', 'second_family_name'] as const;
const FREE_TEXT: readonly ColumnField[] = ['description', 'text', 'staff_remarks', 'note_staff_remarks'];

/** Turns the rows of one table into loose records. */
export class RowReader {
  /** Whether some time has been read as UTC for want of a zone. */
  hasAssumedZone = false;
  readonly plan: TablePlan;
  readonly #readers: (ValueReader | undefined)[];
  readonly #isOfNote: boolean[];
  readonly #personFields: ColumnField[];
  readonly #idColumn: number;
  readonly #consentColumns: number[];
  readonly #noteSources: [keyof NoteDraft, ColumnField][];

  constructor(plan: TablePlan, settings: RowSettings) {
    const fields = plan.columns.map(({ field }) => field);
    this.plan = plan;
    this.#readers = plan.columns.map((column) => this.#readerOf(column, settings));
    this.#isOfNote = fields.map(isNoteColumn);
    this.#personFields = [...new Set(fields)].filter((field) => !isNoteColumn(field));
    this.#idColumn = fields.indexOf('person_record_id');
    this.#consentColumns = fields.flatMap((field, index) => (field === 'consent' ? index : []));
    this.#noteSources = NOTE_SOURCES.flatMap(([field, own, shared]): [keyof NoteDraft, ColumnField][] => {
      const source = [own, plan.holdsNotes && field === 'photo_url' ? field : shared].find(
        (each) => each && fields.includes(each),
      );
      return source ? [[field, source]] : [];
    });
  }

  read(row: Row): RowContent {
    const { width } = this.plan.table;
    if (width === undefined || row.cells.length <= width) return this.#read(row.cells, false);
    // A separator inside an unquoted value moves every later value one column on, perhaps into a public field.
    const mismatch = `The row has ${row.cells.length} cells, but there are ${width} column names.`;
    const misfit = row.cells.findIndex(
      (cell, index) =>
        cell && this.#readers[index] && !saysUnknown(cell) && !isDash(cell) && !this.#readers[index].read(cell),
    );
    const isPersonMoved =
      misfit >= 0 &&
      row.cells.some((cell, index) => cell && index >= misfit && index < width && !this.#isOfNote[index]);
    if (isPersonMoved || (misfit >= 0 && this.plan.holdsNotes)) {
      return {
        warnings: [],
        refusal: `${mismatch} Its values do not fit their columns: put a value that holds the separator in quotation marks.`,
      };
    }
    const content = this.#read(row.cells, misfit >= 0);
    const kept =
      misfit >= 0
        ? 'The values of its note do not fit their columns, so they are'
        : 'Check that each value is in its column. The extra ones are';
    content.warnings.push(`${mismatch} ${kept} kept in the staff remarks.`);
    return content;
  }

  #read(cells: string[], isNoteMoved: boolean): RowContent {
    const content: RowContent = { warnings: [] };
    // A record with an id comes from a registry, and its text is taken as it stands.
    const isExact = isRecordId(cells[this.#idColumn] ?? '');
    const values: Values = {};
    const person: PersonDraft = {};
    let hasNote = false;
    for (let index = 0; index < cells.length; index++) {
      const cell = cells[index];
      const column = this.plan.columns[index];
      if (!cell || !column) continue;
      // A question mark under "At risk" is a doubt, and protection fails closed.
      if (!isExact && isDash(cell) && !(column.field.endsWith('restricted') && hasQuestionMark(cell))) continue;
      const field = isNoteMoved && this.#isOfNote[index] ? 'remarks' : column.field;
      if (field === 'ignore' || field === 'consent') continue;
      if (field === 'remarks') person.remarks = addRemark(person.remarks, column.name, cell);
      else if (field === 'row_number') content.numbering = addRemark(content.numbering, column.name, cell);
      else if (field === 'restricted') person.restricted ||= reasonOf(cell, column.name);
      else {
        const reader = this.#readers[index];
        const text = isExact || FREE_TEXT.includes(field) ? cell : tidyCell(cell);
        const value = reader ? readValue(reader, column, text, person, content) : text;
        if (value === undefined) continue;
        values[field] = values[field] ? `${values[field]}\n${value}` : value;
        hasNote ||= this.#isOfNote[index] === true;
      }
    }
    // Protection fails closed: where a list asks for consent, only a plain "yes" gives it.
    if (this.#consentColumns.some((index) => readYesOrNo(cells[index] ?? '') !== 'true'))
      person.restricted ||= 'No consent';
    if (hasNote || this.plan.holdsNotes) content.note = this.#noteOf(values);
    return this.#withPerson(content, person, values, isExact);
  }

  #noteOf(values: Values): NoteDraft {
    const note: NoteDraft = {};
    for (const [field, source] of this.#noteSources) if (values[source]) note[field] = values[source];
    if (note.restricted) note.restricted = reasonOf(note.restricted, 'restricted');
    if (note.note_record_id && !isRecordId(note.note_record_id)) {
      note.remarks = addRemark(note.remarks, 'note_record_id', note.note_record_id);
      note.note_record_id = undefined;
    }
    return note;
  }

  #withPerson(content: RowContent, person: PersonDraft, values: Values, isExact: boolean): RowContent {
    const id = values.person_record_id;
    if (values.staff_remarks) person.remarks = [values.staff_remarks, person.remarks].filter(Boolean).join('\n');
    for (const field of this.#personFields) {
      const value = values[field];
      if (value) (person as Values)[field] = value;
    }
    if (values.middle_name) person.given_name = [values.given_name, values.middle_name].filter(Boolean).join(' ');
    if (values.second_family_name)
      person.family_name = [values.family_name, values.second_family_name].filter(Boolean).join(' ');
    const isNamed = NAME_FIELDS.some((field) => tidyText(values[field] ?? ''));
    const { note } = content;
    const isOfPerson =
      isNamed ||
      (values.source_date && values.note_source_date) ||
      this.#personFields.some((field) => values[field] && isOnlyOfPerson(field));
    const isOnlyNote = this.plan.holdsNotes || (isExact && !isOfPerson);
    if (note && isOnlyNote) {
      if (!isExact)
        return {
          warnings: [],
          refusal: 'The note needs the person_record_id, as domain/local-part, of the person it is about.',
        };
      note.person_record_id = id;
      note.remarks = [note.remarks, person.remarks].filter(Boolean).join('\n');
      note.restricted ||= person.restricted;
      return content;
    }
    if (!isNamed && !isExact) return { warnings: [], refusal: 'The row has no name.' };
    if (id && !isExact) {
      content.localId = id;
      person.person_record_id = undefined;
      person.remarks = addRemark(person.remarks, 'person_record_id', id);
    }
    content.person = person;
    return content;
  }

  #readerOf({ field, order, letterM = 'male' }: Column, { now, utcOffset }: RowSettings): ValueReader | undefined {
    const plain = (read: (cell: string) => string | undefined) => (cell: string) => {
      const value = read(cell);
      return value === undefined ? undefined : { value };
    };
    const offset = utcOffset ?? this.plan.table.utcOffset;
    switch (field) {
      case 'sex':
        return { read: remembering(plain((cell) => readSex(cell, letterM))), expected: 'a sex' };
      case 'age':
        return { read: remembering(readAge), expected: 'an age' };
      case 'status':
        return { read: remembering(readStatus), expected: 'a status such as alive, missing or dead' };
      case 'home_country':
        return { read: remembering(plain(readCountry)), expected: 'a country' };
      case 'author_made_contact':
        return { read: remembering(plain(readYesOrNo)), expected: 'yes or no' };
      case 'date_of_birth':
        return { read: (cell) => readBirthDate(cell, { order, now }), expected: 'a real date' };
      case 'author_phone':
      case 'note_author_phone':
      case 'phone_of_found_person':
        return { read: plain((cell) => asPhone(cell.replace(/^'/, ''))), expected: 'one phone number in digits' };
      case 'author_email':
      case 'note_author_email':
      case 'email_of_found_person':
        return { read: plain(asEmail), expected: 'an e-mail address' };
      case 'source_date':
      case 'expiry_date':
      case 'note_source_date':
        return { read: (cell) => ({ value: this.#readTime(cell, order, offset) }), expected: 'a time' };
      default:
        return undefined;
    }
  }

  /** A time that cannot be read is passed on as it is, and its record refused. */
  #readTime(cell: string, order: Column['order'], offset: number | undefined): string {
    const time = readTime(cell, order, offset ?? 0);
    if (time && time !== cell && offset === undefined && !hasTimeZone(cell)) this.hasAssumedZone = true;
    return time ?? cell;
  }
}

function readValue(
  reader: ValueReader,
  column: Column,
  cell: string,
  person: PersonDraft,
  content: RowContent,
): string | undefined {
  const reading = reader.read(cell);
  if (reading && !reading.isLoose) return reading.value;
  if (!reading && column.field === 'status') content.hasOtherStatus = true;
  if (!reading && saysUnknown(cell)) return undefined;
  person.remarks = addRemark(person.remarks, column.name, cell);
  const fault = reading ? reading.doubt : `is not ${reader.expected}`;
  if (fault)
    content.warnings.push(
      `${quote(cell)} under ${quote(column.name)} ${fault}; the value is kept in the staff remarks.`,
    );
  return reading?.value;
}

/** Anything but a plain "no" restricts. */
function reasonOf(cell: string, whenYes: string): string | undefined {
  const answer = readYesOrNo(cell);
  if (!answer) return cell.replace(/^yes: /, '');
  return answer === 'true' ? whenYes : undefined;
}

/** Evens out spaces, and drops the ".0" that some programs add to a postal code or a phone number. */
function tidyCell(cell: string): string {
  if (cell.endsWith('.0') && /^\d+\.0$/.test(cell)) return cell.slice(0, -2);
  return / {2}|[\t\u00a0\u202f]/.test(cell) ? cell.replace(/[ \t\u00a0\u202f]+/g, ' ') : cell;
}

/** Columns such as sex and country repeat a few values. */
function remembering(read: ValueReader['read']): ValueReader['read'] {
  const readings = new Map<string, Reading | undefined>();
  return (cell) => {
    if (readings.has(cell)) return readings.get(cell);
    const reading = cell.length > 100 ? undefined : read(cell);
    if (readings.size < REMEMBERED_READINGS) readings.set(cell, reading);
    return reading;
  };
}
