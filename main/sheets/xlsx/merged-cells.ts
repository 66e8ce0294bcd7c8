import { columnIndex, filledCount, type Row } from '../grid/grid.ts';
import { MAX_COLUMNS, MAX_MERGED_RANGES } from '../limits.ts';
import { type Archive, tooLarge } from './archive.ts';

const MERGE = /mergeCell\s+ref\s*=\s*["']([A-Z]{1,3})(\d{1,7}):([A-Z]{1,3})(\d{1,7})["']/g;
/** Longer than any match of the pattern above, as writers space it. */
const OVERLAP = 100;

interface Range {
  column: number;
  lastColumn: number;
  lastRow: number;
}

/** By first row. */
export type MergedRanges = Map<number, Range[]>;

/** The ranges stand after the rows, so they are found in a quick pass of their own. `tally` spans the workbook. */
export async function findMergedRanges(
  archive: Archive,
  part: string,
  tally: { ranges: number },
): Promise<MergedRanges> {
  const merged: MergedRanges = new Map();
  let rest = '';
  for await (const bytes of archive.bytes(part)) {
    const text = rest + bytes.toString('latin1');
    let end = text.length - OVERLAP;
    for (const { 0: whole, 1: first = '', 2: firstRow, 3: last = '', 4: lastRow, index } of text.matchAll(MERGE)) {
      if (++tally.ranges > MAX_MERGED_RANGES)
        throw tooLarge(`has more than ${MAX_MERGED_RANGES.toLocaleString('en')} merged cells`);
      const ranges = merged.get(Number(firstRow)) ?? [];
      ranges.push({ column: columnIndex(first), lastColumn: columnIndex(last), lastRow: Number(lastRow) });
      merged.set(Number(firstRow), ranges);
      end = Math.max(end, index + whole.length);
    }
    rest = text.slice(Math.max(0, end));
  }
  return merged;
}

/** A family's name is often written once, in a cell merged down its rows. The file stores it in the first row only. */
export class MergedCells {
  readonly #byFirstRow: MergedRanges;
  readonly #carried = new Map<number, { text: string; lastRow: number }>();

  constructor(ranges: MergedRanges) {
    this.#byFirstRow = ranges;
  }

  fill(row: Row): Row {
    if (this.#byFirstRow.size === 0) return row;
    const { cells } = row;
    for (const [column, { text, lastRow }] of this.#carried) {
      if (lastRow < row.number) this.#carried.delete(column);
      else if (!cells[column]) {
        while (cells.length < column) cells.push('');
        cells[column] = text;
      }
    }
    for (const { column, lastColumn, lastRow } of this.#byFirstRow.get(row.number) ?? []) {
      const text = cells[column];
      if (!text || column >= MAX_COLUMNS) continue;
      if (lastColumn - column >= 2 && filledCount(row) === 1) row.isBanner = true;
      else if (lastRow > row.number) this.#carried.set(column, { text, lastRow });
    }
    return row;
  }
}
