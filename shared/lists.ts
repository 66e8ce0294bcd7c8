import { PERSON_FIELDS, type Sex, type Status } from '../pfif/model.ts';

/** Note columns. Those whose PFIF name a person has too are told apart by `note_`. */
export const NOTE_COLUMNS = [
  'note_record_id',
  'linked_person_record_id',
  'note_author_name',
  'note_author_email',
  'note_author_phone',
  'note_source_date',
  'author_made_contact',
  'status',
  'email_of_found_person',
  'phone_of_found_person',
  'last_known_location',
  'text',
  'note_photo_url',
  'note_staff_remarks',
  'note_restricted',
] as const;

/**
 * What a column of a list can be taken as. `remarks` keeps the value under the column's name, for staff only.
 * `row_number` does too, but is not part of what makes a row the same row, since sorting a list renumbers it.
 */
export const COLUMN_FIELDS = [
  ...PERSON_FIELDS,
  'middle_name',
  'second_family_name',
  'staff_remarks',
  'restricted',
  'consent',
  ...NOTE_COLUMNS,
  'remarks',
  'row_number',
  'ignore',
] as const;
export type ColumnField = (typeof COLUMN_FIELDS)[number];

export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** The key of `headerRows` that holds for every sheet. */
export const EVERY_SHEET = '*';
export const MAX_HEADER_ROW = 10_000;

/** What the user says about a list: answers to questions, corrections, and what holds for every row. */
export interface ListChoices {
  /** By a column's name, its letter, or the address of its header cell (`Sheet1!C4`). */
  columns?: Record<string, ColumnField>;
  /** The row with the column names, by sheet name; 0 where there is none. */
  headerRows?: Record<string, number>;
  /** The only sheets to read. By default, all that are not hidden. */
  sheets?: string[];
  encoding?: string;
  /** For the columns in which nothing settles it. */
  dateOrder?: DateOrder;
  /** What "M" means where it could be "masculino" or "mujer". */
  letterM?: 'male' | 'female';
  /** Hours ahead of UTC, for times that name no zone. */
  utcOffset?: number;
  /** Whether rows with a record id and a name are people, or notes on people already known. */
  rowsAre?: 'people' | 'notes';
  status?: Status;
  place?: string;
  /** The reason to restrict everyone on the list. */
  restrict?: string;
  /** The import that this file continues, `closest` for the one it shares most people with, or `none`. */
  continues?: string;
}

/** Something that the file does not settle. Each is answered by one of the choices. */
export type ListQuestion =
  | { kind: 'encoding'; readings: { encoding: string; sample: string }[] }
  | { kind: 'header'; sheet: string; row: number; sample: string }
  | { kind: 'date-order'; where: string; column: string; value: string; dmy: string; mdy: string }
  | { kind: 'letter-m'; where: string; column: string };

export interface PreviewColumn {
  /** Its key in `ListChoices.columns`. */
  key: string;
  letter: string;
  name: string;
  field: ColumnField;
  samples: string[];
}

export interface PreviewTable {
  sheet: string;
  /** 0 if the table has no header. */
  headerRow: number;
  firstRow: number;
  /** Whether the first row was only presumed to be a header, as none of its names is known. */
  isHeaderPresumed: boolean;
  /** Whether the mapping is the one chosen the last time that these column names were seen. */
  isRemembered: boolean;
  /** Whether some column says who a row is about. Other tables are not imported. */
  isUsable: boolean;
  columns: PreviewColumn[];
  rows: number;
}

export interface PreviewPerson {
  where: string;
  name: string;
  sex?: Sex;
  age?: string;
  born?: string;
  home?: string;
  status?: Status;
  place?: string;
  isRestricted: boolean;
}

/** An earlier import with which a file shares people. */
export interface EarlierList {
  importId: string;
  importedAt: number;
  rows: number;
  shared: number;
  /** Whether the file holds every one of its rows, and so continues it unless told otherwise. */
  isContained: boolean;
}

export interface ListPreview {
  /** Absent for a workbook. */
  encoding?: string;
  sheets: { name: string; isRead: boolean; isHidden: boolean }[];
  tables: PreviewTable[];
  questions: ListQuestion[];
  earlier: EarlierList[];
  /** The first people, as they would be imported. */
  people: PreviewPerson[];
  /** Rows that are people already imported from an earlier list. */
  known: number;
  rows: number;
  refused: number;
}
