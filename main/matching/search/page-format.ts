import { crc32 } from 'node:zlib';
import { z } from 'zod';
import { defineSetting } from '../../store/settings.ts';
import { FIELD, namesStart, type PersonTable } from './person-table.ts';

/** The index is saved in pages, each holding the persons of this many consecutive `num`s and the words they use. */
export const PAGE_SIZE = 4096;
/** Raise it when the layout, the folding of names or their sound keys change: old pages are then made afresh. */
const FORMAT = 1;
// A page is: its checksum, FORMAT and its number of cells, the cells, then its words and places as JSON.
const HEADER_BYTES = 12;
const CELL_BYTES = 4;

/** Every saved page holds all changes up to this place in the change feed. */
export const savedTo = defineSetting('search-saved-to', z.number(), 0);

export function pageOf(num: number): number {
  return Math.floor(num / PAGE_SIZE);
}

type Renumber = (id: number) => number;

function renumberPerson(cells: Int32Array, start: number, word: Renumber, place: Renumber): void {
  cells[start + FIELD.home] = place(cells[start + FIELD.home] as number);
  cells[start + FIELD.location] = place(cells[start + FIELD.location] as number);
  for (let at = namesStart(cells, start), end = start + (cells[start] as number); at < end; ) {
    for (let left = cells[at++] as number; left > 0; left--, at++) cells[at] = word(cells[at] as number);
  }
}

function localNumbering(texts: string[]): { used: string[]; renumber: Renumber } {
  const used: string[] = [];
  const local = new Map<number, number>();
  return {
    used,
    renumber(id) {
      if (!local.has(id)) local.set(id, used.push(texts[id] as string) - 1);
      return local.get(id) as number;
    },
  };
}

export function writePage(table: PersonTable, page: number): Buffer {
  const starts = table.starts.subarray(page * PAGE_SIZE, (page + 1) * PAGE_SIZE);
  const lengthAt = (start: number): number => (start === 0 ? 0 : (table.cells[start] as number));
  // A `num` with no one takes one cell, of length 0.
  const cells = new Int32Array(starts.reduce((sum, start) => sum + (lengthAt(start) || 1), 0));
  const words = localNumbering(table.vocabulary.sketches);
  const places = localNumbering(table.places.texts);
  let at = 0;
  for (const start of starts) {
    if (start !== 0) {
      cells.set(table.cells.subarray(start, start + lengthAt(start)), at);
      renumberPerson(cells, at, words.renumber, places.renumber);
    }
    at += lengthAt(start) || 1;
  }
  const texts = Buffer.from(JSON.stringify([words.used, places.used]));
  const content = Buffer.concat([Buffer.alloc(HEADER_BYTES), new Uint8Array(cells.buffer), texts]);
  content.writeUInt32LE(FORMAT, 4);
  content.writeUInt32LE(cells.length, 8);
  content.writeUInt32LE(crc32(content.subarray(4)), 0);
  return content;
}

/** Returns false, and changes nothing, if the page is damaged or of another format. */
export function readPage(table: PersonTable, page: number, content: Buffer): boolean {
  if (content.length < HEADER_BYTES || content.readUInt32LE(0) !== crc32(content.subarray(4))) return false;
  if (content.readUInt32LE(4) !== FORMAT) return false;
  const cells = new Int32Array(content.readUInt32LE(8));
  const textsAt = HEADER_BYTES + cells.length * CELL_BYTES;
  content.copy(new Uint8Array(cells.buffer), 0, HEADER_BYTES, textsAt);
  const [sketches, placeTexts] = JSON.parse(content.toString('utf8', textsAt)) as [string[], string[]];
  const words = sketches.map((sketch) => table.vocabulary.addSketch(sketch));
  const places = placeTexts.map((text) => table.places.add(text));
  const word: Renumber = (id) => words[id] as number;
  const place: Renumber = (id) => places[id] as number;
  for (let at = 0, num = page * PAGE_SIZE; at < cells.length; at += cells[at] || 1, num++) {
    if (cells[at] === 0) continue;
    renumberPerson(cells, at, word, place);
    table.put(num, cells, at);
  }
  return true;
}
