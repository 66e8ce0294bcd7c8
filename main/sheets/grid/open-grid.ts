import { Failure } from '../../../shared/failure.ts';
import type { ListChoices } from '../../../shared/lists.ts';
import { MAX_LIST_BYTES } from '../limits.ts';
import { chooseDelimiter, declaredDelimiter, readDelimited } from './delimited.ts';
import { type Grid, headerRowOf } from './grid.ts';
import { type ListSource, openSource } from './list-source.ts';
import { detectEncoding, readText } from './text-file.ts';

const SIGNATURE_BYTES = 16;
const DELIMITER_SAMPLE_CHARACTERS = 32_000;
const SAVE_AGAIN = 'Save it as an Excel workbook (.xlsx) or as CSV, and import that.';

const OTHER_FORMATS: [signature: RegExp, message: string][] = [
  [
    /^\xd0\xcf.\xe0\xa1\xb1/,
    `This is an old Excel file (.xls), a Word file or a workbook with a password. ${SAVE_AGAIN}`,
  ],
  [/^%PDF-/, 'This is a PDF file, which cannot be imported. Ask for the spreadsheet that it was made from.'],
  [/^(\x89PNG|\xff\xd8\xff|GIF8)/, 'This is a picture, which cannot be imported. Type its rows into a spreadsheet.'],
  [/^\{\\rtf/, `This is a word processor's file. Paste its table into a spreadsheet. ${SAVE_AGAIN}`],
];

/** Opens a workbook or a text file, told apart by content. `countKnownNames` helps to find a text file's delimiter. */
export async function openGrid(
  path: string,
  choices: ListChoices,
  countKnownNames: (cells: string[]) => number,
): Promise<Grid> {
  const { source, head, size } = await openSource(path);
  if (size === 0) throw new Failure('empty-file', 'The file is empty.');
  if (size > MAX_LIST_BYTES) throw new Failure('too-large', `A list may be at most ${MAX_LIST_BYTES / 1024 ** 3} GB.`);
  const signature = head.toString('latin1', 0, SIGNATURE_BYTES);
  if (signature.startsWith('PK\x03\x04')) return (await import('../xlsx/workbook.ts')).openWorkbook(source, size);
  const other = OTHER_FORMATS.find(([pattern]) => pattern.test(signature));
  if (other) throw new Failure('unknown-format', other[1]);

  const { encoding, question, warning } = await detectEncoding(source, head, choices.encoding);
  const start = await startOf(source, encoding, 1);
  if (start.replace(/[^\p{Control}]|[\t\n]/gu, '').length > 4 + start.length / 50) {
    throw new Failure('unknown-format', 'This is not a PFIF file, a workbook or a text file with a list in it.');
  }
  const headerRow = headerRowOf('', choices) ?? 1;
  const fromHeader = headerRow > 1 ? await startOf(source, encoding, headerRow) : start;
  const delimiter = declaredDelimiter(start) ?? chooseDelimiter(fromHeader, countKnownNames);
  return {
    format: 'csv',
    encoding,
    sheets: [{ name: '', isHidden: false, read: () => readDelimited(readText(source, encoding), delimiter, size) }],
    questions: question ? [question] : [],
    warnings: warning ? [warning] : [],
    close: () => {},
  };
}

/** Titles say nothing of the delimiter, so the lines above a header that the user has named are left out. */
async function startOf(source: ListSource, encoding: string, firstLine: number): Promise<string> {
  let start = '';
  let line = 1;
  for await (const { text } of readText(source, encoding)) {
    let from = 0;
    for (let end = text.indexOf('\n'); line < firstLine && end >= 0; end = text.indexOf('\n', from)) {
      from = end + 1;
      line++;
    }
    if (line >= firstLine) start += text.slice(from);
    if (start.length >= DELIMITER_SAMPLE_CHARACTERS) break;
  }
  return start.slice(0, DELIMITER_SAMPLE_CHARACTERS);
}
