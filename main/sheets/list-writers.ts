import { type MarkedNote, NOTE_FIELDS, PERSON_FIELDS } from '../../pfif/model.ts';
import type { ExportAudience } from '../../shared/exchange.ts';
import type { ExportedPerson, ExportWriter } from '../exchange/formats.ts';
import { BYTE_ORDER_MARK, csvLines } from './grid/write-csv.ts';
import { readYesOrNo } from './values/words.ts';
import { writeWorkbook } from './xlsx/write-workbook.ts';

type Cell = (person: ExportedPerson, note: MarkedNote | undefined) => string | undefined;

/** What a reader looks for comes first. */
const LEADING = [
  'full_name',
  'current_status',
  'given_name',
  'family_name',
  'sex',
  'age',
  'date_of_birth',
  'home_city',
  'status',
  'last_known_location',
  'text',
];
const PERSON_NAMES: readonly string[] = PERSON_FIELDS;

const RECORD_COLUMNS: [string, Cell][] = [
  ['current_status', ({ notes }) => notes.findLast(({ note }) => note.status)?.note.status],
  ...PERSON_FIELDS.filter((field) => field !== 'entry_date').map((field): [string, Cell] => [
    field,
    ({ person }) => person[field],
  ]),
  ...NOTE_FIELDS.filter((field) => field !== 'entry_date' && field !== 'person_record_id').map(
    (field): [string, Cell] => [
      PERSON_NAMES.includes(field) ? `note_${field}` : field,
      (_, marked) => marked?.note[field],
    ],
  ),
];

const STAFF_COLUMNS: [string, Cell][] = [
  ['restricted', ({ restricted }) => spellRestriction(restricted)],
  ['staff_remarks', ({ remarks }) => remarks],
  ['note_restricted', (_, note) => spellRestriction(note?.restricted)],
  ['note_staff_remarks', (_, note) => note?.remarks],
];

/** A reason such as "No" must not read as an answer. */
function spellRestriction(reason: string | undefined): string | undefined {
  return reason && (readYesOrNo(reason) || reason.startsWith('yes: ')) ? `yes: ${reason}` : reason;
}

/** One row for each note, oldest first, with the person repeated; one row for a person with none. */
export function listWriter(format: 'csv' | 'xlsx', audience: ExportAudience): ExportWriter {
  const rank = (name: string): number => (LEADING.includes(name) ? LEADING.indexOf(name) : LEADING.length);
  const columns = [...RECORD_COLUMNS, ...(audience === 'staff' ? STAFF_COLUMNS : [])].sort(
    ([a], [b]) => rank(a) - rank(b),
  );
  const header = columns.map(([name]) => name);
  const rowsOf = (person: ExportedPerson): string[][] =>
    (person.notes.length > 0 ? person.notes : [undefined]).map((note) =>
      columns.map(([, cell]) => cell(person, note) ?? ''),
    );

  async function* tabulate(pages: AsyncIterable<ExportedPerson[]>): AsyncGenerator<string[][]> {
    for await (const page of pages) yield page.flatMap(rowsOf);
  }
  if (format === 'xlsx') return (pages) => writeWorkbook(header, tabulate(pages));
  return async function* writeCsv(pages) {
    yield BYTE_ORDER_MARK + csvLines([header]);
    for await (const rows of tabulate(pages)) yield csvLines(rows);
  };
}
