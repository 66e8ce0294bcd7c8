import { quote } from '../../pfif/clean.ts';
import type { Problem } from '../../pfif/model.ts';
import { Failure } from '../../shared/failure.ts';
import type { ColumnField, DateOrder, ListQuestion } from '../../shared/lists.ts';
import { isRead, type Table, type TableChunk, type TableHints } from './columns/find-tables.ts';
import { isIdentifying, meaningOfHeader } from './columns/header-names.ts';
import { choiceKeyOf, holdsOnlyNotes, mapColumns, signatureOf } from './columns/map-columns.ts';
import { columnLetter, type Grid, placeOf, type Row } from './grid/grid.ts';
import { orderNamedBy, orderShownBy, readBirthDate } from './values/dates.ts';
import { keyOf, meaningOfM } from './values/words.ts';

const SAMPLES = 20;
/** A column's name is repeated in the remarks of every row. */
const MAX_COLUMN_NAME = 200;
const MAX_SEX_SPELLINGS = 200;
const DATE_FIELDS: readonly string[] = ['date_of_birth', 'source_date', 'expiry_date', 'note_source_date'];

export interface Column {
  /** As written in the header, or its letter where it has none. */
  name: string;
  field: ColumnField;
  /** Whether the user has said so, now or before. */
  isFixed: boolean;
  samples: string[];
  order?: DateOrder | undefined;
  letterM?: 'male' | 'female' | undefined;
}

/** How one table is to be read. */
export interface TablePlan {
  table: Table;
  columns: Column[];
  rows: number;
  firstRow: number;
  isRemembered: boolean;
  isUsable: boolean;
  holdsNotes: boolean;
}

export interface Survey {
  /** By `Table.index`. */
  plans: TablePlan[];
  questions: ListQuestion[];
  problems: Problem[];
}

interface Found {
  row: number;
  value: string;
}

interface Evidence {
  fixed: ColumnField | undefined;
  watched: 'date' | 'sex' | undefined;
  samples: string[];
  /** The first cell to show each order of day and month, or each spelling of a sex. */
  found: Map<string, Found>;
}

/** Gathers what a file's rows show about its columns: the last row may be the one that settles how dates are spelled. */
export class Surveyor {
  rows = 0;
  readonly #grid: Grid;
  readonly #hints: TableHints;
  readonly #now: number;
  readonly #tables: TableSurvey[] = [];

  constructor(grid: Grid, hints: TableHints, now: number) {
    this.#grid = grid;
    this.#hints = hints;
    this.#now = now;
  }

  /** Returns whether these rows showed anything new. */
  see({ table, rows }: TableChunk): boolean {
    const before = this.#tables[table.index]?.findings;
    const survey = this.#tables[table.index] ?? new TableSurvey(table, this.#hints);
    this.#tables[table.index] = survey;
    for (const row of rows) survey.see(row);
    this.rows += rows.length;
    return survey.findings !== before;
  }

  soFar(): Survey {
    const questions = [...this.#grid.questions];
    const plans = this.#tables.map((survey) => survey.plan(questions, this.#now));
    questions.push(...plans.flatMap(headerQuestion));
    checkChoices(this.#grid, this.#hints, plans);
    return { plans, questions, problems: problemsOf(this.#grid, this.#hints, plans) };
  }
}

class TableSurvey {
  /** Grows with each piece of evidence. */
  findings = 0;
  readonly #table: Table;
  readonly #hints: TableHints;
  readonly #remembered: Record<string, ColumnField> | undefined;
  readonly #columns: Evidence[] = [];
  #rows = 0;
  #firstRow = 0;

  constructor(table: Table, hints: TableHints) {
    this.#table = table;
    this.#hints = hints;
    this.#remembered = table.row > 0 ? hints.remembered[signatureOf(table.names)] : undefined;
    this.#widen(table.names.length);
  }

  see({ number, cells }: Row): void {
    this.#rows++;
    this.#firstRow ||= number;
    this.#widen(cells.length);
    for (let index = 0; index < cells.length; index++) {
      const value = cells[index];
      const column = this.#columns[index];
      if (!value || !column) continue;
      if (column.samples.length < SAMPLES) {
        column.samples.push(value.slice(0, 200));
        this.findings++;
      }
      if (!column.watched) continue;
      const shown = column.watched === 'date' ? orderShownBy(value) : value;
      if (shown && !column.found.has(shown) && column.found.size < MAX_SEX_SPELLINGS) {
        column.found.set(shown, { row: number, value });
        this.findings++;
      }
    }
  }

  #widen(width: number): void {
    const { columns: chosen } = this.#hints.choices;
    for (let index = this.#columns.length; index < width; index++) {
      const key = choiceKeyOf(this.#table, index, chosen);
      const fixed = key === undefined ? this.#remembered?.[index] : chosen?.[key];
      const meaning = fixed ?? meaningOfHeader(this.#table.names[index] ?? '') ?? '';
      const watched = DATE_FIELDS.includes(meaning) ? 'date' : meaning === 'sex' ? 'sex' : undefined;
      this.#columns.push({ fixed, watched, samples: [], found: new Map() });
      this.findings++;
    }
  }

  plan(questions: ListQuestion[], now: number): TablePlan {
    const table = this.#table;
    const { rowsAre } = this.#hints.choices;
    const fields = mapColumns(
      table.names,
      this.#columns.map(({ fixed }) => fixed),
      this.#columns.map(({ samples }) => samples),
    );
    const isUsable = fields.some(isIdentifying);
    const asked = isUsable ? questions : [];
    const columns = this.#columns.map(({ fixed, samples, found }, index): Column => {
      const field = fields[index] ?? 'remarks';
      const column = {
        name: table.names[index]?.slice(0, MAX_COLUMN_NAME) || `Column ${columnLetter(index)}`,
        field,
        isFixed: fixed !== undefined,
        samples,
      };
      if (DATE_FIELDS.includes(field)) return { ...column, order: this.#dateOrder(column.name, found, asked, now) };
      return field === 'sex' ? { ...column, letterM: this.#letterM(column.name, found, asked) } : column;
    });
    const holdsNotes = rowsAre ? rowsAre === 'notes' && fields.includes('person_record_id') : holdsOnlyNotes(fields);
    return {
      table,
      columns,
      rows: this.#rows,
      firstRow: this.#firstRow,
      isRemembered: this.#remembered !== undefined,
      isUsable,
      holdsNotes,
    };
  }

  #dateOrder(column: string, found: Map<string, Found>, questions: ListQuestion[], now: number): DateOrder | undefined {
    const shown = (['dmy', 'mdy'] as const).filter((order) => found.has(order));
    const settled = shown.length === 0 ? orderNamedBy(column) : shown.length === 1 ? shown[0] : undefined;
    const order = settled ?? this.#hints.choices.dateOrder;
    const open = found.get('either');
    if (order || !open) return order;
    const as = (tried: DateOrder): string => readBirthDate(open.value, { order: tried, now })?.value ?? '';
    questions.push({
      kind: 'date-order',
      where: placeOf(this.#table.sheet, open.row),
      column,
      value: open.value,
      dmy: as('dmy'),
      mdy: as('mdy'),
    });
    return undefined;
  }

  #letterM(column: string, found: Map<string, Found>, questions: ListQuestion[]): Column['letterM'] {
    const keys = new Set([
      ...found.keys().map(keyOf),
      ...(column.match(/\b[hf](?=\/)|(?<=\/)[hf]\b/gi) ?? []).map(keyOf),
    ]);
    const meaning = meaningOfM(keys, /^(sexo|genero)/.test(keyOf(column))) ?? this.#hints.choices.letterM;
    const open = found.values().find(({ value }) => keyOf(value) === 'm');
    if (!meaning && open) questions.push({ kind: 'letter-m', where: placeOf(this.#table.sheet, open.row), column });
    return meaning;
  }
}

/** Columns chosen by letter leave it open whether the first row is a person. */
function headerQuestion({ table, isUsable }: TablePlan): ListQuestion[] {
  if (!table.isPresumed || !isUsable) return [];
  return [{ kind: 'header', sheet: table.sheet, row: table.row, sample: table.names.join(', ').slice(0, 200) }];
}

/** A mistyped name must not pass unnoticed: it could be that of the column which restricts people. */
function checkChoices(grid: Grid, { choices }: TableHints, plans: TablePlan[]): void {
  const missingSheet =
    grid.format === 'xlsx'
      ? choices.sheets?.find((name) => !grid.sheets.some((sheet) => sheet.name === name))
      : undefined;
  if (missingSheet !== undefined) {
    throw new Failure(
      'invalid-input',
      `The workbook has no sheet ${quote(missingSheet)}. It has: ${grid.sheets.map(({ name }) => name).join(', ')}.`,
    );
  }
  const used = new Set(
    plans.flatMap(({ table, columns }) => columns.map((_, index) => choiceKeyOf(table, index, choices.columns))),
  );
  const missing = Object.keys(choices.columns ?? {}).find((key) => !used.has(key) && !key.includes('!'));
  if (missing !== undefined) throw new Failure('invalid-input', `The list has no column ${quote(missing)}.`);
}

function problemsOf(grid: Grid, { choices }: TableHints, plans: TablePlan[]): Problem[] {
  const warning = (where: string, message: string): Problem => ({ severity: 'warning', where, message });
  const hidden = grid.sheets.filter((sheet) => !choices.sheets && !isRead(sheet, choices));
  const unusable = plans.filter((plan) => !plan.isUsable && plan.rows > 0);
  return [
    ...grid.warnings.map((message) => warning('encoding', message)),
    ...hidden.map(({ name }) => warning(`sheet "${name}"`, 'This sheet is hidden, so it is not imported.')),
    ...unusable.map(({ table, rows, firstRow }) =>
      warning(
        placeOf(table.sheet, firstRow),
        `No column here is known to hold names, so ${rows === 1 ? 'this row is' : `the ${rows} rows from here on are`} not imported.`,
      ),
    ),
  ];
}
