// Where a spreadsheet program may start a cell: at the start, and, if it splits at semicolons, after one or on a new line.
// Apostrophes already there get one more, which makes the guard reversible.
const FORMULA_START = /(^|[;\n])('*[=+\-@\t\r＝＋－＠])/g;
const GUARDED_START = /(^|[;\n])'('*[=+\-@\t\r＝＋－＠])/g;
/** How Excel users keep leading zeros in a CSV file. */
const TEXT_FORMULA = /^="([^"]*)"$/;

/** Puts an apostrophe before whatever a spreadsheet program would run. */
export function guardFormula(cell: string): string {
  return cell.replace(FORMULA_START, "$1'$2");
}

export function unguardFormula(cell: string): string {
  if (cell.startsWith('="')) return cell.replace(TEXT_FORMULA, '$1').replace(GUARDED_START, '$1$2');
  return cell.includes("'") ? cell.replace(GUARDED_START, '$1$2') : cell;
}
