import { EVERY_SHEET, type ListChoices, type ListQuestion } from '../../../shared/lists.ts';

/** A row with something in it. Cells are trimmed text; date cells are spelled as in ISO 8601. */
export interface Row {
  /** As a spreadsheet program shows it. */
  number: number;
  cells: string[];
  /** In a text file, how many cells the row was written with, empty ones included. */
  width?: number;
  /** Set where the row's only value is merged across columns, as a heading is. */
  isBanner?: boolean;
}

export interface RowChunk {
  rows: Row[];
  /** How much of the whole file has been read, from 0 to 1. */
  fraction: number;
}

export interface Sheet {
  /** Empty for a text file. */
  name: string;
  isHidden: boolean;
  read(): AsyncIterable<RowChunk>;
}

/** A file as cells, whatever its format. */
export interface Grid {
  format: 'csv' | 'xlsx';
  encoding?: string;
  sheets: Sheet[];
  questions: ListQuestion[];
  warnings: string[];
  close(): void;
}

/** The row that the user has named as a sheet's header, if any. */
export function headerRowOf(sheet: string, { headerRows = {} }: ListChoices): number | undefined {
  return Object.hasOwn(headerRows, sheet) ? headerRows[sheet] : headerRows[EVERY_SHEET];
}

export function columnLetter(index: number): string {
  const last = String.fromCharCode(65 + (index % 26));
  return index < 26 ? last : columnLetter(Math.floor(index / 26) - 1) + last;
}

/** The column of a cell address such as `AB12`, from 0. */
export function columnIndex(address: string): number {
  let index = 0;
  for (let at = 0; at < address.length && address.charCodeAt(at) >= 65; at++) {
    index = index * 26 + (address.charCodeAt(at) & 31);
  }
  return index - 1;
}

export function placeOf(sheet: string, row: number): string {
  return sheet ? `sheet "${sheet}", row ${row}` : `row ${row}`;
}

/** Drops the empty cells at the end, so that an empty row has none at all. */
export function withoutEmptyTail(cells: string[]): string[] {
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

export function filledCount(row: Row): number {
  return row.cells.reduce((count, cell) => count + (cell ? 1 : 0), 0);
}
