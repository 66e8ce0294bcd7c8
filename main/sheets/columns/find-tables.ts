import type { Problem } from '../../../pfif/model.ts';
import { Failure } from '../../../shared/failure.ts';
import type { ListChoices } from '../../../shared/lists.ts';
import { filledCount, type Grid, headerRowOf, placeOf, type Row, type Sheet } from '../grid/grid.ts';
import { MAX_ROWS, MAX_ROWS_ABOVE_HEADER, MAX_TABLES } from '../limits.ts';
import { keyOf } from '../values/words.ts';
import { type HeaderMeaning, isIdentifying, meaningOfHeader } from './header-names.ts';
import { type Header, type RememberedColumns, signatureOf } from './map-columns.ts';

const TOTAL =
  /^(?:(?:grand |sub-?)?totale?s?|المجموع|الإجمالي)(?:$|\s*[:=\d]| (?:of|de|des|general|people|persons|personas|personnes)\b)/iu;
const COMMENT = /^(?:#\s|\/\/)/;
const RULE = /^[-=_:+|* ]+$/;

/** A header and the rows under it. A sheet can hold several. */
export interface Table extends Header {
  /** Its position among the file's tables, which is the same at every reading. */
  index: number;
  /** The header's cells in a text file, empty ones included. */
  width: number | undefined;
  /** None of the names is known, so the row may be a person. */
  isPresumed: boolean;
  /** What Person Finder's templates state above the header. */
  utcOffset: number | undefined;
}

export interface TableChunk {
  table: Table;
  rows: Row[];
  /** Rows that are plainly not people. */
  skipped: Problem[];
  fraction: number;
}

export interface TableHints {
  choices: ListChoices;
  remembered: RememberedColumns;
}

export function isRead(sheet: Sheet, { sheets }: ListChoices): boolean {
  return sheets && sheet.name ? sheets.includes(sheet.name) : !sheet.isHidden;
}

/** The known meanings among a row's cells, the user's own column names included. */
export function knownNames(cells: readonly string[], { columns = {} }: ListChoices): HeaderMeaning[] {
  const chosen = new Map(Object.entries(columns).map(([name, field]) => [keyOf(name), field]));
  return cells.flatMap(
    (cell) => (cell && ((cell.length > 1 && chosen.get(keyOf(cell))) || meaningOfHeader(cell))) || [],
  );
}

export async function* readTables(grid: Grid, hints: TableHints): AsyncGenerator<TableChunk> {
  const tables: Table[] = [];
  let rowCount = 0;
  for (const sheet of grid.sheets.filter((each) => isRead(each, hints.choices))) {
    const splitter = new TableSplitter(sheet.name, hints, tables);
    let fraction = 0;
    for await (const chunk of sheet.read()) {
      rowCount += chunk.rows.length;
      if (rowCount > MAX_ROWS)
        throw new Failure(
          'too-large',
          `The file has more than ${MAX_ROWS.toLocaleString('en')} rows. Split it in two.`,
        );
      fraction = chunk.fraction;
      yield* splitter.take(chunk.rows, fraction, false);
    }
    yield* splitter.take([], fraction, true);
  }
}

class TableSplitter {
  readonly #sheet: string;
  readonly #hints: TableHints;
  readonly #tables: Table[];
  readonly #chosenRow: number | undefined;
  #table: Table | undefined;
  /** Rows that wait for the ones below them to show what they are. */
  #held: Row[] = [];
  #lastNumber = 0;
  #chunks: TableChunk[] = [];

  constructor(sheet: string, hints: TableHints, tables: Table[]) {
    this.#sheet = sheet;
    this.#hints = hints;
    this.#tables = tables;
    this.#chosenRow = headerRowOf(sheet, hints.choices);
  }

  take(incoming: Row[], fraction: number, isLast: boolean): TableChunk[] {
    let rows = this.#held.concat(incoming);
    this.#held = [];
    if (!this.#table) {
      const isEnough = rows.length > MAX_ROWS_ABOVE_HEADER && (rows.at(-1)?.number ?? 0) > (this.#chosenRow ?? 0);
      if (!isEnough && !isLast) this.#held = rows;
      if (rows.length === 0 || this.#held.length > 0) return [];
      rows = this.#startFirstTable(rows);
    }
    if (!isLast) this.#held = rows.splice(-1);
    rows.forEach((row, index) => {
      this.#place(row, rows[index + 1] ?? this.#held[0]);
    });
    return this.#chunks.splice(0).map((chunk) => ({ ...chunk, fraction }));
  }

  /** Returns the rows below the header. */
  #startFirstTable(rows: Row[]): Row[] {
    const chosen = this.#chosenRow;
    const known = chosen === undefined ? this.#findHeader(rows.slice(0, MAX_ROWS_ABOVE_HEADER)) : undefined;
    const header =
      chosen === undefined ? (known ?? widest(rows.slice(0, 10))) : rows.find(({ number }) => number === chosen);
    if (chosen && !header)
      throw new Failure('invalid-input', `There are no column names in ${placeOf(this.#sheet, chosen)}: it is empty.`);
    const above = header ? rows.slice(0, rows.indexOf(header)) : [];
    const utcOffset = utcOffsetIn(above);
    this.#startTable(header, { isPresumed: chosen === undefined && !known, utcOffset });
    // Person Finder's templates have rows of instructions there. In other files, a wide row may be a person.
    const wide = (utcOffset === undefined ? above : []).filter(
      (row) => filledCount(row) >= Math.max(2, (header?.cells.length ?? 0) / 2),
    );
    for (const row of wide) this.#skip(row, 'stands above the column names');
    return rows.slice(header ? above.length + 1 : 0);
  }

  #findHeader(rows: Row[]): Row | undefined {
    const { choices, remembered } = this.#hints;
    const scored = rows.filter((row) => !row.isBanner).map((row) => ({ row, known: knownNames(row.cells, choices) }));
    const naming = scored.filter(({ known }) => known.some(isIdentifying));
    return (
      rows.find((row) => Object.hasOwn(remembered, signatureOf(row.cells))) ??
      naming.find(({ known }) => known.length > 1)?.row ??
      widest(naming.map(({ row }) => row)) ??
      scored.find(({ row, known }) => known.length > 1 && known.length * 2 >= filledCount(row))?.row
    );
  }

  #startTable(header: Row | undefined, facts: Pick<Table, 'isPresumed' | 'utcOffset'>): void {
    if (this.#tables.length >= MAX_TABLES)
      throw new Failure('too-large', `The file has more than ${MAX_TABLES} tables. Split it in two.`);
    const { number: row = 0, cells: names = [], width } = header ?? {};
    this.#table = { index: this.#tables.length, sheet: this.#sheet, row, names, width, ...facts };
    this.#tables.push(this.#table);
    this.#lastNumber = row;
    this.#chunk();
  }

  #place(row: Row, next: Row | undefined): void {
    const isAfterGap = this.#lastNumber < row.number - 1;
    this.#lastNumber = row.number;
    const first = row.cells.find(Boolean) ?? '';
    if (RULE.test(first) && row.cells.every((cell) => !cell || RULE.test(cell))) return;
    const isTitle = COMMENT.test(first) || (isAfterGap && next !== undefined && this.#isHeader(next));
    if (this.#isHeader(row)) this.#changeHeader(row);
    else if (TOTAL.test(first)) this.#skip(row, 'is a total');
    else if (row.isBanner || (isTitle && filledCount(row) === 1)) this.#skip(row, 'is a heading or a comment');
    else this.#chunk().rows.push(row);
  }

  #isHeader(row: Row): boolean {
    const first = row.cells.find(Boolean) ?? '';
    const names = this.#table?.names ?? [];
    if (names.length > 0 && first === names.find(Boolean) && row.cells.join() === names.join()) return true;
    // Looking at one cell first keeps this cheap for the rows that are people.
    if (first !== names.find(Boolean) && !meaningOfHeader(first)) return false;
    const known = knownNames(row.cells, this.#hints.choices);
    return known.length > 1 && known.length * 2 >= filledCount(row) && known.some(isIdentifying);
  }

  #changeHeader(row: Row): void {
    const table = this.#table;
    if (!table || signatureOf(row.cells) === signatureOf(table.names)) return;
    // A header of two rows: "Name" over "First" and "Last", beside an "Age" that has nothing under it.
    const upper = table.row === row.number - 1 ? table.names : [];
    const cells = Array.from(
      { length: Math.max(upper.length, row.cells.length) },
      (_, index) => row.cells[index] || upper[index] || '',
    );
    const width = row.width && Math.max(row.width, cells.length);
    this.#startTable(
      { number: row.number, cells, ...(width && { width }) },
      { isPresumed: false, utcOffset: table.utcOffset },
    );
  }

  #skip(row: Row, why: string): void {
    const message = `This row ${why}, so it is not imported as a person.`;
    this.#chunk().skipped.push({ severity: 'warning', where: placeOf(this.#sheet, row.number), message });
  }

  #chunk(): TableChunk {
    const last = this.#chunks.at(-1);
    if (last && last.table === this.#table) return last;
    const chunk: TableChunk = { table: this.#table as Table, rows: [], skipped: [], fraction: 0 };
    this.#chunks.push(chunk);
    return chunk;
  }
}

/** The first of the rows with the most cells filled. */
function widest(rows: Row[]): Row | undefined {
  return rows.toSorted((a, b) => filledCount(b) - filledCount(a))[0];
}

function utcOffsetIn(rows: Row[]): number | undefined {
  for (const [index, { cells }] of rows.entries()) {
    const column = cells.findIndex((cell) => keyOf(cell) === 'timezoneoffset');
    const hours = Number.parseFloat(rows[index + 1]?.cells[column]?.replace(',', '.') ?? '');
    if (Math.abs(hours) <= 14) return hours;
  }
  return undefined;
}
