import { stringify } from 'csv-stringify/sync';
import { guardFormula } from './formula-guard.ts';

/** Without it, Excel reads a CSV file in the computer's legacy code page. */
export const BYTE_ORDER_MARK = '\ufeff';

export function csvLines(rows: readonly (readonly string[])[]): string {
  const guarded = rows.map((cells) => cells.map(guardFormula));
  return stringify(guarded, { record_delimiter: 'windows', quoted_match: /[;\t\n]/ });
}
