import { Zip, ZipDeflate } from 'fflate';
import { columnLetter } from '../grid/grid.ts';
import { escapeCellText } from './cell-text.ts';

/** Under Excel's 1,048,576, and small enough for a sheet to stay within a plain ZIP's 4 GB. */
const ROWS_PER_SHEET = 1_000_000;

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const MAIN = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
const RELATIONSHIPS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const PACKAGE = 'http://schemas.openxmlformats.org/package/2006';
const MEDIA = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

// Styles 1 and 2 have number format 49, "text": a cell stays text even after someone edits it.
const STYLES = `<styleSheet xmlns="${MAIN}">
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="3"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="49" fontId="1" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/></cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`;

/** Streams rows of text as a workbook, going on to a further sheet whenever one is full. */
export async function* writeWorkbook(
  header: readonly string[],
  pages: AsyncIterable<string[][]> | Iterable<string[][]>,
  rowsPerSheet = ROWS_PER_SHEET,
): AsyncGenerator<Uint8Array> {
  const output: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    output.push(bytes);
  });
  const letters = header.map((_, index) => columnLetter(index));
  const startPart = (name: string, xml: string, isWhole: boolean): ZipDeflate => {
    const part = new ZipDeflate(name, { level: 3 });
    zip.add(part);
    part.push(Buffer.from(DECLARATION + xml), isWhole);
    return part;
  };
  let sheetCount = 0;
  const startSheet = (): ZipDeflate =>
    startPart(`xl/worksheets/sheet${++sheetCount}.xml`, sheetStart(header) + rowXml(header, 1, 2, letters), false);

  let sheet = startSheet();
  let lastRow = 1;
  for await (const rows of pages) {
    let xml = '';
    for (const cells of rows) {
      if (lastRow > rowsPerSheet) {
        sheet.push(Buffer.from(`${xml}</sheetData></worksheet>`), true);
        sheet = startSheet();
        lastRow = 1;
        xml = '';
      }
      xml += rowXml(cells, ++lastRow, 1, letters);
    }
    if (xml) sheet.push(Buffer.from(xml));
    yield* output.splice(0);
  }
  sheet.push(Buffer.from('</sheetData></worksheet>'), true);
  for (const [name, xml] of Object.entries(frameParts(sheetCount))) startPart(name, xml, true);
  zip.end();
  yield* output;
}

function sheetStart(header: readonly string[]): string {
  const widths = header.map(
    (name, index) =>
      `<col min="${index + 1}" max="${index + 1}" width="${index === 0 ? 30 : Math.max(14, name.length + 3)}" style="1" customWidth="1"/>`,
  );
  const frozen = '<pane xSplit="1" ySplit="1" topLeftCell="B2" activePane="bottomRight" state="frozen"/>';
  return `<worksheet xmlns="${MAIN}"><sheetViews><sheetView workbookViewId="0">${frozen}</sheetView></sheetViews><cols>${widths.join('')}</cols><sheetData>`;
}

function rowXml(cells: readonly string[], number: number, style: number, letters: string[]): string {
  let xml = `<row r="${number}">`;
  cells.forEach((text, index) => {
    if (!text) return;
    const space = text.includes('\n') ? ' xml:space="preserve"' : '';
    xml += `<c r="${letters[index]}${number}" s="${style}" t="inlineStr"><is><t${space}>${escapeCellText(text)}</t></is></c>`;
  });
  return `${xml}</row>`;
}

function frameParts(sheetCount: number): Record<string, string> {
  const eachSheet = (xml: (number: number) => string): string =>
    Array.from({ length: sheetCount }, (_, index) => xml(index + 1)).join('');
  const relationships = (xml: string): string =>
    `<Relationships xmlns="${PACKAGE}/relationships">${xml}</Relationships>`;
  const relationship = (id: string, kind: string, target: string): string =>
    `<Relationship Id="${id}" Type="${RELATIONSHIPS}/${kind}" Target="${target}"/>`;
  const override = (part: string, kind: string): string =>
    `<Override PartName="/xl/${part}.xml" ContentType="${MEDIA}.${kind}+xml"/>`;
  return {
    '[Content_Types].xml': [
      `<Types xmlns="${PACKAGE}/content-types">`,
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
      '<Default Extension="xml" ContentType="application/xml"/>',
      override('workbook', 'sheet.main'),
      override('styles', 'styles'),
      eachSheet((n) => override(`worksheets/sheet${n}`, 'worksheet')),
      '</Types>',
    ].join(''),
    '_rels/.rels': relationships(relationship('rId1', 'officeDocument', 'xl/workbook.xml')),
    'xl/workbook.xml': [
      `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONSHIPS}"><bookViews><workbookView/></bookViews><sheets>`,
      eachSheet((n) => `<sheet name="People${n > 1 ? ` ${n}` : ''}" sheetId="${n}" r:id="rId${n}"/>`),
      '</sheets></workbook>',
    ].join(''),
    'xl/_rels/workbook.xml.rels': relationships(
      eachSheet((n) => relationship(`rId${n}`, 'worksheet', `worksheets/sheet${n}.xml`)) +
        relationship('rId0', 'styles', 'styles.xml'),
    ),
    'xl/styles.xml': STYLES,
  };
}
