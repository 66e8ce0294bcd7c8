import { open } from 'node:fs/promises';
import { Failure } from '../../../shared/failure.ts';
import { MAX_LIST_BYTES } from '../limits.ts';

import { chooseDelimiter, readDelimited } from './delimited.ts';
import type { Grid } from './grid.ts';
import { detectEncoding, readText } from './text-file.ts';

const HEAD_BYTES = 4096;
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
  chosenEncoding: string | undefined,
  countKnownNames: (cells: string[]) => number,
): Promise<Grid> {
  const { head, size } = await readHead(path);
  if (size === 0) throw new Failure('empty-file', 'The file is empty.');
  if (size > MAX_LIST_BYTES) throw new Failure('too-large', `A list may be at most ${MAX_LIST_BYTES / 1024 ** 3} GB.`);
  const signature = head.toString('latin1');
  if (signature.startsWith('PK\x03\x04')) return (await import('../xlsx/workbook.ts')).openWorkbook(path, size);
  const other = OTHER_FORMATS.find(([pattern]) => pattern.test(signature));
  if (other) throw new Failure('unknown-format', other[1]);

  const { encoding, question, warning } = await detectEncoding(path, head, chosenEncoding);
  const start = await startOf(path, encoding);
  if (start.replace(/[^\p{Control}]|[\t\n]/gu, '').length > 4 + start.length / 50) {
    throw new Failure('unknown-format', 'This is not a PFIF file, a workbook or a text file with a list in it.');
  }
  const delimiter = chooseDelimiter(start, countKnownNames);
  return {
    format: 'csv',
    encoding,
    sheets: [{ name: '', isHidden: false, read: () => readDelimited(readText(path, encoding), delimiter, size) }],
    questions: question ? [question] : [],
    warnings: warning ? [warning] : [],
    close: () => {},
  };
}

async function readHead(path: string): Promise<{ head: Buffer; size: number }> {
  await using file = await open(path);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0);
  return { head: buffer.subarray(0, bytesRead), size: (await file.stat()).size };
}

async function startOf(path: string, encoding: string): Promise<string> {
  let start = '';
  for await (const { text } of readText(path, encoding)) {
    start += text;
    if (start.length >= DELIMITER_SAMPLE_CHARACTERS) break;
  }
  return start.slice(0, DELIMITER_SAMPLE_CHARACTERS);
}
