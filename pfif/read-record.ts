import { addRemark, type Cleaned, cleanNote, cleanPerson, quote } from './clean.ts';
import { writeMarks } from './marks.ts';
import type { MarkedRecord, RecordKind } from './model.ts';
import { elementsOf, type RecordElement } from './record-elements.ts';
import type { Piece } from './splitter.ts';
import { asTime } from './values.ts';
import { descriptionOfOther, FIELD_OF_ELEMENT, hasAmericanHome } from './versions.ts';

/** The XML of one record, without the notes inside it. */
export const MAX_RECORD_XML_CHARACTERS = 2_000_000;
const MAX_STRAY_VALUES = 100;

export interface SoundRecord {
  line: number;
  record: MarkedRecord;
  warnings: readonly string[];
  /** A person with no date of their own, who was given `fallbackSourceDate`. */
  isUndated: boolean;
}

export interface RefusedRecord {
  line: number;
  kind: RecordKind;
  /** As written, where there is one. */
  id?: string;
  refusal: string;
  input: string;
  /** The fault is in the XML itself rather than in a value. */
  isMalformed: boolean;
}

type Values = Record<string, string | undefined>;

interface Fields {
  values: Values;
  warnings: string[];
  refusal?: string;
  isMalformed?: boolean;
}

/** Reads a record and then the notes inside it. Each stands or falls by itself. */
export function readPiece(piece: Piece, fallbackSourceDate: string | undefined): (SoundRecord | RefusedRecord)[] {
  const fields = parseFields(piece);
  const { values } = fields;
  if (piece.kind === 'note') return [judge(piece, fields, cleanNote)];
  if (piece.version === '1.1' && !values.home_country && hasAmericanHome(values)) values.home_country = 'US';
  const person = judge(piece, fields, (loose) => cleanPerson(loose, fallbackSourceDate));
  if ('record' in person) person.isUndated = !values.source_date?.trim() && !asTime(values.entry_date?.trim() ?? '');
  return [person, ...piece.notes.map((note) => readNestedNote(note, values.person_record_id?.trim()))];
}

function readNestedNote(piece: Piece, personId: string | undefined): SoundRecord | RefusedRecord {
  const fields = parseFields(piece);
  const stated = fields.values.person_record_id?.trim();
  if (personId && stated && stated !== personId) {
    setAside(fields, 'person_record_id', stated, 'differs from that of the person around the note, who gets the note');
  }
  fields.values.person_record_id = personId || stated;
  return judge(piece, fields, cleanNote);
}

function judge(
  piece: Piece,
  fields: Fields,
  clean: (loose: Values) => Cleaned<MarkedRecord>,
): SoundRecord | RefusedRecord {
  const { kind, line, xml } = piece;
  const cleaned = fields.refusal === undefined ? clean(fields.values) : { refusal: fields.refusal };
  if (cleaned.refusal !== undefined) {
    const id = fields.values[`${kind}_record_id`]?.trim().slice(0, 1000);
    const input = xml.replace('>', () => `>${writeMarks(piece.marks, '\n').trimEnd()}`);
    return { line, kind, id, refusal: cleaned.refusal, input, isMalformed: fields.isMalformed ?? false };
  }
  if (xml.includes('\ufffd')) fields.warnings.push('Some characters are damaged and show as \ufffd.');
  const warnings = fields.warnings.length > 0 ? [...fields.warnings, ...cleaned.warnings] : cleaned.warnings;
  return { line, record: cleaned.record, warnings, isUndated: false };
}

function parseFields(piece: Piece): Fields {
  const fields: Fields = { values: { ...piece.marks }, warnings: [] };
  if (piece.xml.length > MAX_RECORD_XML_CHARACTERS) {
    fields.refusal = `The record takes more than ${MAX_RECORD_XML_CHARACTERS.toLocaleString('en')} characters of XML.`;
    return fields;
  }
  let elements: RecordElement[];
  try {
    elements = elementsOf(piece.xml);
  } catch (error) {
    fields.refusal = `The XML is malformed: ${error instanceof Error ? error.message : error}.`;
    fields.isMalformed = true;
    // The notes inside a person still need to know whose they are.
    const id = new RegExp(`[<:]${piece.kind}_record_id>([^<&]+)</`).exec(piece.xml);
    fields.values[`${piece.kind}_record_id`] = id?.[1];
    return fields;
  }
  for (const element of elements) {
    if (fields.refusal === undefined) takeElement(fields, piece, element);
  }
  return fields;
}

function takeElement(
  fields: Fields,
  { kind, scope }: Piece,
  { name = '', attributes, text: value }: RecordElement,
): void {
  if (!value.trim()) return;
  const { local, version } = (attributes ? scope.within(Object.entries(attributes)) : scope).resolve(name);
  const field = version && FIELD_OF_ELEMENT[kind].get(local);
  const earlier = field && fields.values[field];
  if (!name) setAside(fields, 'text', value, 'stands outside any field');
  else if (!field) setAside(fields, version ? local : name, value, `is not a field of a PFIF ${kind}`);
  else if (!earlier) fields.values[field] = local === 'other' ? descriptionOfOther(value) : value;
  else if (earlier.trim() === value.trim()) return;
  else if (field.endsWith('_record_id')) fields.refusal = `The ${kind} has two different values for ${field}.`;
  else setAside(fields, local, value, 'is a second value for this field');
}

function setAside(fields: Fields, label: string, value: string, fault: string): void {
  fields.values.remarks = addRemark(fields.values.remarks, label, value);
  fields.warnings.push(`${label} ${quote(value.trim())} ${fault}; the value is kept in the staff remarks.`);
  if (fields.warnings.length > MAX_STRAY_VALUES) {
    fields.refusal = `The record has more than ${MAX_STRAY_VALUES} values that fit no PFIF field.`;
  }
}
