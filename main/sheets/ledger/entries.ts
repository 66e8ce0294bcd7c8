import { hash } from 'node:crypto';
import { NOTE_FIELDS, PERSON_FIELDS } from '../../../pfif/model.ts';
import type { NoteDraft, PersonDraft, RowContent } from '../read-row.ts';

/** Short hashes of what a row says, whatever its letter case, column order or file format. */
export interface RowPrints {
  /** All of it. */
  row: number;
  /** Who it is about. Negative where the row has an id to say so. */
  person: number;
  /** The person, with their remarks and restriction. */
  details: number;
}

/** What is kept of an imported row, so that it is known when it comes again. It holds none of the row's text. */
export interface LedgerEntry extends RowPrints {
  /** The hash of the notes that had no date of their own. */
  notes: number;
  /** The list that gave the person an id, and their number in it. Both are 0 where the row had a record id. */
  origin: number;
  slot: number;
  /** The dates that were given to the person and the notes, in seconds. */
  personTime: number;
  noteTime: number;
}

/** The stored order. Format 1 is these, as little-endian doubles. */
const LAYOUT = ['row', 'person', 'details', 'notes', 'origin', 'slot', 'personTime', 'noteTime'] as const;
const ENTRY_BYTES = LAYOUT.length * 8;
export const LEDGER_FORMAT = 1;

export function packEntries(entries: readonly LedgerEntry[]): Buffer {
  const bytes = Buffer.alloc(entries.length * ENTRY_BYTES);
  let at = 0;
  for (const entry of entries) for (const key of LAYOUT) at = bytes.writeDoubleLE(entry[key], at);
  return bytes;
}

/** A view on stored entries, which unpacks only what is asked for. */
export class PackedEntries {
  readonly length: number;
  readonly #view: DataView;

  constructor(bytes: Uint8Array) {
    this.length = Math.floor(bytes.length / ENTRY_BYTES);
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  field(index: number, key: keyof LedgerEntry): number {
    return this.#view.getFloat64(index * ENTRY_BYTES + LAYOUT.indexOf(key) * 8, true);
  }

  at(index: number): LedgerEntry {
    const entry = {} as LedgerEntry;
    for (const key of LAYOUT) entry[key] = this.field(index, key);
    return entry;
  }
}

/** 52 bits, which a double holds exactly. */
export function printOf(text: string): number {
  return Number.parseInt(hash('sha256', text).slice(0, 13), 16);
}

/** Short, as every row is folded and hashed. */
const FIELD_MARKS = PERSON_FIELDS.map((field, index) => [field, `\0${index}\0`] as const);

function spellMarks({ remarks, restricted }: PersonDraft | NoteDraft): string {
  return `${restricted ? '!' : ''}\0${remarks?.toLowerCase().split('\n').sort().join('\n') ?? ''}`;
}

export function spellNote(note: NoteDraft | undefined): string {
  if (!note) return '';
  let text = '';
  for (const field of NOTE_FIELDS) if (note[field]) text += `${field}\0${note[field]}\0`;
  return (text + spellMarks(note)).toLowerCase().normalize();
}

export function printsOf({ person = {}, note, localId }: RowContent): RowPrints {
  let text = '';
  for (const [field, mark] of FIELD_MARKS) {
    const value = person[field];
    if (value) text += mark + value;
  }
  const folded = text.toLowerCase().normalize();
  const id = person.person_record_id ?? note?.person_record_id ?? localId;
  const own = printOf(folded);
  const details = person.remarks || person.restricted ? printOf(`${own}${spellMarks(person).normalize()}`) : own;
  return {
    row: note ? printOf(`${details}${spellNote(note)}`) : details,
    person:
      id === undefined
        ? own
        : -printOf(localId ? `${localId}\0${person.full_name ?? ''}\0${person.family_name ?? ''}` : id),
    details,
  };
}

/** The id of a person who came without one. It says nothing about them. */
export function listedPersonId(domain: string, origin: number, slot: number): string {
  return `${domain}/list.${origin.toString(36)}.${slot}`;
}
