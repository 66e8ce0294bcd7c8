import { strToU8, zipSync } from 'fflate';

/** A number shown in a format: 1 is a date, 2 a five-digit postal code, 3 a month of a year. */
type Styled = { value: number; style: 1 | 2 | 3 };
type Cell = string | number | boolean | Styled;

export interface TestSheet {
  name?: string;
  rows: Cell[][];
  hidden?: boolean;
  merged?: string[];
  /** In place of the rows' own XML. */
  xml?: string;
}

const RELATIONSHIPS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const STYLES = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts>
<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="17"/></cellXfs></styleSheet>`;

/** A workbook laid out as Excel writes one, with shared texts and typed cells. */
export function workbook(sheets: TestSheet[], { is1904 = false, level = 6 as 0 | 6 } = {}) {
  const texts: string[] = [];
  const cellXml = (cell: Cell, address: string) => {
    if (cell === '') return '';
    if (typeof cell === 'string') return `<c r="${address}" t="s"><v>${texts.push(cell) - 1}</v></c>`;
    if (typeof cell === 'boolean') return `<c r="${address}" t="b"><v>${Number(cell)}</v></c>`;
    const { value, style } = typeof cell === 'number' ? { value: cell, style: 0 } : cell;
    return `<c r="${address}" s="${style}"><v>${value}</v></c>`;
  };
  const rowXml = (cells: Cell[], row: number) =>
    `<row r="${row + 1}">${cells.map((cell, column) => cellXml(cell, String.fromCharCode(65 + column) + (row + 1))).join('')}</row>`;
  const sheetXml = ({ rows, merged = [], xml }: TestSheet) =>
    xml ??
    `<worksheet><sheetData>${rows.map(rowXml).join('')}</sheetData><mergeCells>${merged.map((ref) => `<mergeCell ref="${ref}"/>`).join('')}</mergeCells></worksheet>`;
  const link = (id: string, kind: string, target: string) =>
    `<Relationship Id="${id}" Type="${RELATIONSHIPS}/${kind}" Target="${target}"/>`;
  const listed = sheets.map(
    ({ name, hidden }, index) =>
      `<sheet name="${name ?? `Sheet${index + 1}`}" state="${hidden ? 'hidden' : 'visible'}" r:id="s${index}"/>`,
  );
  const parts = {
    ...Object.fromEntries(sheets.map((sheet, index) => [`xl/worksheets/sheet${index}.xml`, sheetXml(sheet)])),
    '_rels/.rels': `<Relationships>${link('w', 'officeDocument', 'xl/workbook.xml')}</Relationships>`,
    'xl/workbook.xml': `<workbook xmlns:r="${RELATIONSHIPS}"><workbookPr date1904="${Number(is1904)}"/><sheets>${listed.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${sheets.map((_, index) => link(`s${index}`, 'worksheet', `worksheets/sheet${index}.xml`)).join('')}
      ${link('t', 'sharedStrings', 'sharedStrings.xml')}${link('f', 'styles', 'styles.xml')}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${texts.map((text) => `<si><t>${text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</t></si>`).join('')}</sst>`,
    'xl/styles.xml': STYLES,
  };
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), { level }),
  );
}
