import { parse } from 'csv-parse/sync';
import { Failure } from '../../../shared/failure.ts';
import { MAX_COLUMNS, MAX_ROW_CHARACTERS, MAX_ROWS_ABOVE_HEADER } from '../limits.ts';
import { unguardFormula } from './formula-guard.ts';
import { type Row, type RowChunk, withoutEmptyTail } from './grid.ts';
import { rowTooLong, type TextChunk } from './text-file.ts';

/** In a tie the comma loses, which leaves "Lund, Pia" whole. */
const DELIMITERS = ['\t', ';', ',', '|', '؛', '،'];
const SEPARATOR_LINE = /^"?sep=(.)"?\n/i;
const CODE_FENCE = /^```\w*$/;

export function declaredDelimiter(head: string): string | undefined {
  const declared = SEPARATOR_LINE.exec(head)?.[1];
  return declared === '"' ? undefined : declared;
}

/** The delimiter under which some row looks most like a header; failing that, the one that gives the evenest rows. */
export function chooseDelimiter(head: string, countKnownNames: (cells: string[]) => number): string {
  // Those that the text lacks all read it alike.
  const lacked = DELIMITERS.find((delimiter) => !head.includes(delimiter));
  const scored = DELIMITERS.filter((delimiter) => delimiter === lacked || head.includes(delimiter)).map((delimiter) => {
    const { records } = splitRecords(`${head}\n`, delimiter, true);
    const rows = cellsOf(records.filter((record) => record.trim()).slice(0, MAX_ROWS_ABOVE_HEADER), delimiter);
    const names = rows.map(countKnownNames);
    const mostNames = Math.max(0, ...names);
    const widths = Map.groupBy(
      rows.filter((cells) => cells.length > 1),
      (cells) => cells.length,
    );
    const evenness = Math.max(0, ...widths.values().map((group) => group.length));
    return { delimiter, mostNames, shape: mostNames > 0 ? (rows[names.indexOf(mostNames)]?.length ?? 0) : evenness };
  });
  return scored.sort((a, b) => b.mostNames - a.mostNames || b.shape - a.shape)[0]?.delimiter ?? ',';
}

export async function* readDelimited(
  chunks: AsyncIterable<TextChunk>,
  delimiter: string,
  size: number,
): AsyncGenerator<RowChunk> {
  let number = 0;
  let pending = '';
  const take = (isLast: boolean): Row[] => {
    // Excel does not show the line that names the separator, so it has no row number.
    if (number === 0) pending = pending.replace(SEPARATOR_LINE, '');
    const { records, rest } = splitRecords(pending, delimiter, isLast);
    pending = rest;
    const rows: Row[] = [];
    const long = records.findIndex((record) => record.length > MAX_ROW_CHARACTERS);
    if (long >= 0) throw rowTooLong(`Row ${number + long + 1}`);
    for (const [index, cells] of cellsOf(records, delimiter).entries()) {
      number++;
      const width = cells.length;
      withoutEmptyTail(cells);
      if (cells.length > MAX_COLUMNS)
        throw new Failure('too-large', `Row ${number} has more than ${MAX_COLUMNS} columns.`);
      if (cells.length > 0 && !CODE_FENCE.test(records[index] ?? '')) rows.push({ number, cells, width });
    }
    if (pending.length > 2 * MAX_ROW_CHARACTERS) throw rowTooLong(`Row ${number + 1}`);
    return rows;
  };
  for await (const { text, bytesRead } of chunks) {
    pending += text;
    yield { rows: take(false), fraction: bytesRead / size };
  }
  pending += '\n';
  yield { rows: take(true), fraction: 1 };
}

/** The parser is slow to start, so it gets all the records that need it at once. */
function cellsOf(records: string[], delimiter: string): string[][] {
  const options = { delimiter, record_delimiter: '\n', relax_quotes: true, relax_column_count: true };
  const withQuotes = records.filter((record) => record.includes('"')).join('\n');
  const quoted: string[][] = withQuotes ? parse(withQuotes, options) : [];
  let next = 0;
  return records.map((record) => {
    const cells = record.includes('"') ? (quoted[next++] ?? []) : record.split(delimiter);
    return cells.map((cell) => unguardFormula(cell.trim()));
  });
}

/**
 * Cuts text into records that a CSV parser cannot misread. Left to itself, one takes a quotation mark that is never
 * closed (`"Pepe, 40`) as the start of a cell and swallows the rows below; here such a mark is escaped as plain text.
 */
function splitRecords(text: string, delimiter: string, isLast: boolean): { records: string[]; rest: string } {
  const records: string[] = [];
  let recordStart = 0;
  let mended = '';
  let copied = 0;
  let at = 0;
  let quote = text.indexOf('"');
  for (let lineEnd = text.indexOf('\n'); lineEnd >= 0; ) {
    if (quote < 0 || quote > lineEnd) {
      records.push(mended + text.slice(copied, lineEnd));
      mended = '';
      recordStart = copied = at = lineEnd + 1;
    } else {
      let cellStart = quote;
      while (cellStart > at && text[cellStart - 1] === ' ') cellStart--;
      at = quote + 1;
      if (cellStart === recordStart || text[cellStart - 1] === delimiter) {
        const close = closingQuote(text, quote);
        at = close + 1;
        while (close >= 0 && text[at] === ' ') at++;
        const isUndecided = close < 0 || at === text.length;
        if (isUndecided && !isLast && text.length - quote < MAX_ROW_CHARACTERS) break;
        const isQuoted = close >= 0 && (text[at] === delimiter || text[at] === '\n');
        if (!isQuoted) for (at = quote; at < lineEnd && text[at] !== delimiter; ) at++;
        const cell = isQuoted ? text.slice(quote, close + 1) : `"${text.slice(quote, at).replaceAll('"', '""')}"`;
        mended += text.slice(copied, cellStart) + cell;
        copied = at;
      }
      quote = text.indexOf('"', at);
    }
    if (lineEnd < at) lineEnd = text.indexOf('\n', at);
  }
  return { records, rest: text.slice(recordStart) };
}

function closingQuote(text: string, opening: number): number {
  let close = text.indexOf('"', opening + 1);
  while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
  return close;
}
