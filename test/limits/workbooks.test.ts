import { truncateSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import type { Grid } from '../../main/sheets/grid/grid.ts';
import { openGrid } from '../../main/sheets/grid/open-grid.ts';
import {
  EXPANSION_FLOOR_BYTES,
  MAX_EXPANSION,
  MAX_LIST_BYTES,
  MAX_MERGED_RANGES,
  MAX_SHARED_TEXT_BYTES,
  MAX_SMALL_PART_BYTES,
  MAX_TABLES,
  MAX_UNPACKED_BYTES,
  MAX_WORKBOOK_PARTS,
  MAX_XML_RUN,
} from '../../main/sheets/limits.ts';
import { openWorkbook } from '../../main/sheets/xlsx/workbook.ts';
import { listFile } from '../sheets/support.ts';
import { workbook } from '../support/workbooks.ts';

const MEGABYTE = 1024 ** 2;
const SHEET = 'xl/worksheets/sheet0.xml';
const SHARED_TEXT = 'xl/sharedStrings.xml';
const small = { rows: [['Name'], ['Pia']] };

async function open(bytes: Buffer, sizeOnDisk = bytes.length) {
  const grid = await openWorkbook(listFile(bytes).path, sizeOnDisk);
  onTestFinished(() => grid.close());
  return grid;
}

/** A small workbook whose ZIP directory gives these unpacked sizes. */
function claiming(sizes: Record<string, number>) {
  const bytes = workbook([small, small]);
  for (const [part, size] of Object.entries(sizes)) bytes.writeUInt32LE(size, bytes.lastIndexOf(part) - 22);
  return bytes;
}

async function countRows(grid: Grid) {
  let count = 0;
  for (const sheet of grid.sheets) for await (const { rows } of sheet.read()) count += rows.length;
  return count;
}

test('bytes of a list', async () => {
  const { path } = listFile('%PDF-');
  const openAt = (size: number) => {
    truncateSync(path, size);
    return openGrid(path, {}, () => 0);
  };
  await expect(openAt(MAX_LIST_BYTES)).rejects.toThrow('This is a PDF file');
  await expect(openAt(4 * MAX_LIST_BYTES)).rejects.toThrow('at most 2 GB');
});

test('parts of a workbook', async () => {
  const withParts = (count: number) => {
    const bytes = workbook([small]);
    for (const fromEnd of [12, 14]) bytes.writeUInt16LE(count, bytes.length - fromEnd);
    return open(bytes);
  };
  await expect(withParts(MAX_WORKBOOK_PARTS)).rejects.toThrow('damaged or incomplete in its list of parts');
  await expect(withParts(6 * MAX_WORKBOOK_PARTS)).rejects.toThrow('more than 10000 parts');
});

test('sheets of a workbook', async () => {
  const withSheets = (count: number) => open(workbook(Array(count).fill({ rows: [] }), { level: 0 }));
  expect((await withSheets(MAX_TABLES)).sheets).toHaveLength(MAX_TABLES);
  await expect(withSheets(2 * MAX_TABLES)).rejects.toThrow('more than 1000 sheets');
});

test.each([
  ['a small file', 1000, EXPANSION_FLOOR_BYTES],
  ['a middling file', MEGABYTE, MAX_EXPANSION * MEGABYTE],
  ['a large file', 1000 * MEGABYTE, MAX_UNPACKED_BYTES],
])('what %s may unpack to', async (_, sizeOnDisk, limit) => {
  const unpackingTo = (size: number) =>
    open(claiming({ [SHEET]: size / 2, 'xl/worksheets/sheet1.xml': size / 2 }), sizeOnDisk);
  expect((await unpackingTo(limit - 10_000)).sheets).toHaveLength(2);
  await expect(unpackingTo(1.75 * limit)).rejects.toThrow('is the most for its size');
});

test('a part cannot unpack to more than it declares', async () => {
  await expect(countRows(await open(claiming({ [SHEET]: 10 })))).rejects.toThrow('too many bytes');
});

test('shared text', async () => {
  const withText = (size: number) => open(claiming({ [SHARED_TEXT]: size }), 100 * MEGABYTE);
  await expect(withText(MAX_SHARED_TEXT_BYTES)).rejects.toThrow('not enough bytes');
  await expect(withText(10 * MAX_SHARED_TEXT_BYTES)).rejects.toThrow(`more than 256 MB in ${SHARED_TEXT}`);
});

test('repeated text counts over all sheets, and once however often they are read', async () => {
  const rows = [['x'.repeat(100_000), 'Pia'], ...Array(99).fill(['', 'Jo'])];
  const withSheets = (count: number) => open(workbook(Array(count).fill({ rows, merged: ['A1:A100'] })));
  const fitting = await withSheets(3);
  expect([await countRows(fitting), await countRows(fitting)]).toEqual([300, 300]);
  await expect(countRows(await withSheets(30))).rejects.toThrow('repeats far more text');
});

test('merged ranges count over all sheets', async () => {
  const xml = `<worksheet>${'<mergeCell ref="A1:A2"/>'.repeat(MAX_MERGED_RANGES / 2)}</worksheet>`;
  const { sheets } = await open(workbook(Array(3).fill({ rows: [], xml }), { level: 0 }));
  const begins = async (index: number) => {
    for await (const _ of sheets[index].read()) return true;
  };
  expect([await begins(0), await begins(1), await begins(0)]).toEqual([true, true, true]);
  await expect(begins(2)).rejects.toThrow('more than 500,000 merged');
});

test.each(['xl/styles.xml', 'xl/workbook.xml', 'xl/_rels/workbook.xml.rels', '_rels/.rels'])(
  'bytes of %s',
  async (part) => {
    const withBytes = (size: number) => open(claiming({ [part]: size }), 100 * MEGABYTE);
    await expect(withBytes(MAX_SMALL_PART_BYTES)).rejects.toThrow('not enough bytes');
    await expect(withBytes(100 * MAX_SMALL_PART_BYTES)).rejects.toThrow(`more than 32 MB in ${part}`);
  },
);

test('characters between tags', async () => {
  const withRun = async (length: number) =>
    countRows(
      await open(workbook([{ rows: [], xml: `<worksheet><!--${' '.repeat(length)}--></worksheet>` }], { level: 0 })),
    );
  expect(await withRun(MAX_XML_RUN - 100)).toBe(0);
  await expect(withRun(5 * MAX_XML_RUN)).rejects.toThrow('more than 2,000,000 characters');
});
