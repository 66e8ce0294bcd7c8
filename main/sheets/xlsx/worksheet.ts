import { Failure } from '../../../shared/failure.ts';
import { columnIndex, placeOf, type Row, withoutEmptyTail } from '../grid/grid.ts';
import { rowTooLong } from '../grid/text-file.ts';
import { MAX_COLUMNS, MAX_ROW_CHARACTERS } from '../limits.ts';
import { type Archive, type Attributes, tooLarge, type XmlHandlers } from './archive.ts';
import { unescapeCellText } from './cell-text.ts';
import { MergedCells, type MergedRanges } from './merged-cells.ts';
import { type NumberFormat, spellNumber } from './number-formats.ts';

// Rows and cells as Excel and LibreOffice write nearly all of them. Any other row is left to the XML parser.
const PLAIN_ROW = /<row r="(\d+)"(?: [\w:]+="[\w.: ]*"){0,20}>/y;
const PLAIN_CELL =
  /<c r="([A-Z]+)\d+"(?: s="(\d+)")?(?: t="(\w+)")?(?:\/>|><v>([\w.+-]*)<\/v><\/c>|><is><t>([ -%'-;=?-\ufffd]*)<\/t><\/is><\/c>)/y;
const ROW_END = '</row>';

export interface CellContext {
  sharedTexts: string[];
  formats: NumberFormat[];
  /** The text that each sheet has given, by part. A sheet that is read again counts once. */
  characters: Map<string, number>;
}

export async function* readWorksheet(
  archive: Archive,
  part: string,
  sheet: string,
  context: CellContext,
  merged: MergedRanges,
): AsyncGenerator<{ rows: Row[]; bytesRead: number }> {
  const reader = new RowCollector(sheet, context, new MergedCells(merged));
  const inOtherSheets = context.characters
    .entries()
    .reduce((sum, [other, count]) => sum + (other === part ? 0 : count), 0);
  let characters = 0;
  for await (const bytesRead of archive.parse(part, reader)) {
    const rows = reader.rows.splice(0);
    // One long text can be shared by, or merged over, any number of cells.
    for (const { cells } of rows) for (const cell of cells) characters += cell.length;
    context.characters.set(part, characters);
    if (inOtherSheets + characters > archive.allowedBytes)
      throw tooLarge(`repeats far more text in sheet "${sheet}" than a file of its size holds`);
    yield { rows, bytesRead };
  }
}

class RowCollector implements XmlHandlers {
  readonly rows: Row[] = [];
  readonly shortcut = { after: ROW_END, take: (text: string, from: number): number => this.#takePlainRows(text, from) };
  readonly #sheet: string;
  readonly #context: CellContext;
  readonly #merged: MergedCells;
  #row: Row = { number: 0, cells: [] };
  #characters = 0;
  #column = -1;
  #cell: Attributes = {};
  #value = '';
  #formula = '';
  #collecting: 'value' | 'formula' | undefined;
  #isInReading = false;

  constructor(sheet: string, context: CellContext, merged: MergedCells) {
    this.#sheet = sheet;
    this.#context = context;
    this.#merged = merged;
  }

  open(name: string, attributes: Attributes): void {
    if (name === 'c') {
      this.#column = attributes.r ? columnIndex(attributes.r) : this.#column + 1;
      this.#cell = attributes;
      this.#value = this.#formula = '';
    } else if (name === 'v' || (name === 't' && !this.#isInReading)) this.#collecting = 'value';
    else if (name === 'f') this.#collecting = 'formula';
    else if (name === 'rPh') this.#isInReading = true;
    else if (name === 'row') {
      this.#row = { number: Number(attributes.r) || this.#row.number + 1, cells: [] };
      this.#column = -1;
      this.#characters = 0;
    }
  }

  text = (text: string): void => {
    if (this.#collecting === 'value') this.#value += text;
    else if (this.#collecting === 'formula') this.#formula += text;
    if (this.#value.length + this.#formula.length > MAX_ROW_CHARACTERS) throw this.#tooLong();
  };

  close(name: string): void {
    this.#collecting = undefined;
    if (name === 'c') this.#store(this.#spell());
    else if (name === 'rPh') this.#isInReading = false;
    else if (name === 'row') {
      if (withoutEmptyTail(this.#row.cells).length > 0) this.rows.push(this.#merged.fill(this.#row));
    }
  }

  #takePlainRows(text: string, from: number): number {
    for (let taken = from; ; ) {
      PLAIN_ROW.lastIndex = taken;
      const row = PLAIN_ROW.exec(text);
      if (!row) return taken;
      this.open('row', { r: row[1] });
      let at = PLAIN_ROW.lastIndex;
      while (!text.startsWith(ROW_END, at)) {
        PLAIN_CELL.lastIndex = at;
        const cell = PLAIN_CELL.exec(text);
        if (!cell) return taken;
        this.open('c', { r: cell[1], s: cell[2], t: cell[3] });
        this.#value = cell[4] ?? cell[5] ?? '';
        this.close('c');
        at = PLAIN_CELL.lastIndex;
      }
      this.close('row');
      taken = at + ROW_END.length;
    }
  }

  #spell(): string {
    const value = this.#value;
    // Nothing ever worked this formula out: a program wrote text that starts with "=".
    if (value === '') return this.#formula && this.#cell.t !== 'str' ? `=${this.#formula}` : '';
    switch (this.#cell.t) {
      case 's': {
        const shared = this.#context.sharedTexts[Number(value)];
        if (shared === undefined) {
          throw new Failure(
            'damaged-file',
            `The workbook has lost the text of a cell in ${this.#place()}. Ask for a new copy.`,
          );
        }
        return shared;
      }
      case 'b':
        return value === '0' || value === 'false' ? 'FALSE' : 'TRUE';
      case 'd':
        return value.replace(/T00:00:00(\.0+)?Z?$/, '');
      case 'n':
      case undefined: {
        const format = this.#context.formats[Number(this.#cell.s ?? 0)] ?? spellNumber;
        return Number.isFinite(Number(value)) ? format(Number(value)) : value.trim();
      }
      default:
        return unescapeCellText(value).trim();
    }
  }

  #store(text: string): void {
    if (text === '') return;
    if (this.#column < 0 || this.#column >= MAX_COLUMNS) {
      throw new Failure('too-large', `There is a value beyond the first ${MAX_COLUMNS} columns in ${this.#place()}.`);
    }
    this.#characters += text.length;
    if (this.#characters > MAX_ROW_CHARACTERS) throw this.#tooLong();
    const { cells } = this.#row;
    while (cells.length < this.#column) cells.push('');
    cells[this.#column] = text;
  }

  #place(): string {
    return placeOf(this.#sheet, this.#row.number);
  }

  #tooLong(): Failure {
    return rowTooLong(`The text in ${this.#place()}`);
  }
}
