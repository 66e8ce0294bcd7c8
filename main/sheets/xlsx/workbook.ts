import { posix } from 'node:path';
import { Failure } from '../../../shared/failure.ts';
import type { Grid, RowChunk, Sheet } from '../grid/grid.ts';
import type { ListSource } from '../grid/list-source.ts';
import { MAX_SHARED_TEXT_BYTES, MAX_SMALL_PART_BYTES, MAX_TABLES } from '../limits.ts';
import { Archive, tooLarge } from './archive.ts';
import { unescapeCellText } from './cell-text.ts';
import { findMergedRanges, type MergedRanges } from './merged-cells.ts';
import { builtInFormatCode, type NumberFormat, numberFormat } from './number-formats.ts';
import { type CellContext, readWorksheet } from './worksheet.ts';

/** Excel's own limit on a format code. */
const MAX_FORMAT_CODE = 255;

interface Relationship {
  id: string;
  /** The last word of its type, which is the same in the strict and transitional forms. */
  kind: string;
  part: string;
}

interface SheetPart {
  name: string;
  isHidden: boolean;
  part: string;
}

export async function openWorkbook(source: ListSource, size: number): Promise<Grid> {
  const archive = await Archive.open(source, size);
  try {
    const sheets = await readSheets(archive);
    return { format: 'xlsx', sheets, questions: [], warnings: [], close: () => archive.close() };
  } catch (error) {
    archive.close();
    throw error;
  }
}

async function readSheets(archive: Archive): Promise<Sheet[]> {
  const root = await readRelationships(archive, '');
  const workbook = root.find(({ kind }) => kind === 'officeDocument')?.part ?? 'xl/workbook.xml';
  if (!archive.has(workbook) || !/workbook[^/]*\.xml$/i.test(workbook)) {
    throw new Failure(
      'unknown-format',
      'This is a ZIP archive or an office file, but not an Excel workbook. Save the list as .xlsx or as CSV, and import that.',
    );
  }
  const relationships = await readRelationships(archive, workbook);
  const partOf = (wanted: string): string | undefined => relationships.find(({ kind }) => kind === wanted)?.part;
  const { parts, is1904 } = await readSheetList(archive, workbook, relationships);
  const context: CellContext = {
    sharedTexts: await readSharedTexts(archive, partOf('sharedStrings')),
    formats: await readFormats(archive, partOf('styles'), is1904),
    characters: new Map(),
  };
  const mergedTally = { ranges: 0 };
  const total = parts.reduce((sum, { part }) => sum + archive.sizeOf(part), 1);
  let offset = 0;
  return parts.map(({ name, isHidden, part }) => {
    const start = offset;
    offset += archive.sizeOf(part);
    let merged: MergedRanges | undefined;
    async function* read(): AsyncGenerator<RowChunk> {
      merged ??= await findMergedRanges(archive, part, mergedTally);
      for await (const { rows, bytesRead } of readWorksheet(archive, part, name, context, merged)) {
        yield { rows, fraction: (start + bytesRead) / total };
      }
    }
    return { name, isHidden, read };
  });
}

async function readRelationships(archive: Archive, owner: string): Promise<Relationship[]> {
  const folder = posix.dirname(owner);
  const part = posix.join(folder, '_rels', `${posix.basename(owner)}.rels`);
  const relationships: Relationship[] = [];
  if (!archive.has(part)) return relationships;
  await archive.parseWhole(part, MAX_SMALL_PART_BYTES, {
    open(name, { Id = '', Type = '', Target = '' }) {
      if (name !== 'Relationship') return;
      const target = Target.startsWith('/') ? Target.slice(1) : posix.join(folder, Target);
      relationships.push({ id: Id, kind: posix.basename(Type), part: target });
    },
  });
  return relationships;
}

async function readSheetList(
  archive: Archive,
  workbook: string,
  relationships: Relationship[],
): Promise<{ parts: SheetPart[]; is1904: boolean }> {
  const byId = new Map(relationships.map((relationship) => [relationship.id, relationship]));
  // By part, so that a file cannot have one part read many times over.
  const parts = new Map<string, SheetPart>();
  let is1904 = false;
  await archive.parseWhole(workbook, MAX_SMALL_PART_BYTES, {
    open(name, attributes) {
      if (name === 'workbookPr') is1904 ||= attributes.date1904 === '1' || attributes.date1904 === 'true';
      if (name !== 'sheet') return;
      const target = byId.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1] ?? '');
      if (target?.kind !== 'worksheet') return;
      parts.set(target.part.toLowerCase(), {
        name: unescapeCellText(attributes.name || target.part).slice(0, 100),
        isHidden: (attributes.state ?? 'visible') !== 'visible',
        part: target.part,
      });
      if (parts.size > MAX_TABLES) throw tooLarge(`has more than ${MAX_TABLES} sheets`);
    },
  });
  return { parts: [...parts.values()], is1904 };
}

async function readSharedTexts(archive: Archive, part: string | undefined): Promise<string[]> {
  const texts: string[] = [];
  if (!part || !archive.has(part)) return texts;
  let text = '';
  let isInText = false;
  let isInReading = false;
  await archive.parseWhole(part, MAX_SHARED_TEXT_BYTES, {
    open(name) {
      // Japanese Excel stores how a name was typed beside the name itself.
      if (name === 'rPh') isInReading = true;
      isInText = name === 't' && !isInReading;
    },
    text(piece) {
      if (isInText) text += piece;
    },
    close(name) {
      isInText = false;
      if (name === 'rPh') isInReading = false;
      if (name !== 'si') return;
      texts.push(unescapeCellText(text).trim());
      text = '';
    },
  });
  return texts;
}

/** The number format of each cell style. */
async function readFormats(archive: Archive, part: string | undefined, is1904: boolean): Promise<NumberFormat[]> {
  if (!part || !archive.has(part)) return [];
  const codes = new Map<number, string>();
  const ids: number[] = [];
  let section = '';
  await archive.parseWhole(part, MAX_SMALL_PART_BYTES, {
    open(name, { numFmtId = '0', formatCode = '' }) {
      if (name === 'numFmts' || name === 'cellXfs') section = name;
      if (name === 'numFmt' && section === 'numFmts') codes.set(Number(numFmtId), formatCode.slice(0, MAX_FORMAT_CODE));
      if (name === 'xf' && section === 'cellXfs') ids.push(Number(numFmtId));
    },
    close(name) {
      if (name === section) section = '';
    },
  });
  const formats = new Map(
    [...new Set(ids)].map((id) => [id, numberFormat(codes.get(id) ?? builtInFormatCode(id), is1904)]),
  );
  return ids.flatMap((id) => formats.get(id) ?? []);
}
