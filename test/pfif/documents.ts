import type { MarkedNote, MarkedPerson } from '../../pfif/model.ts';
import { PfifReader, type ReadOptions, type ReadRecord } from '../../pfif/read.ts';

export const WHEN = '2030-02-20T10:00:00Z';

function fields(values: Record<string, string | undefined>) {
  return Object.entries(values)
    .map(([name, value]) => (value === undefined ? '' : `<pfif:${name}>${value}</pfif:${name}>`))
    .join('');
}

/** Values are XML as they stand. An id without a slash is in the domain `a.example`. */
export function personXml(id: string, values: Record<string, string | undefined> = {}, inside = '') {
  const all = { person_record_id: fullId(id), source_date: WHEN, full_name: `Person ${id}`, ...values };
  return `<pfif:person>${fields(all)}${inside}</pfif:person>`;
}

export function noteXml(id: string, values: Record<string, string | undefined> = {}) {
  const all = { note_record_id: fullId(id), author_name: 'Desk', source_date: WHEN, text: 'Seen', ...values };
  return `<pfif:note>${fields(all)}</pfif:note>`;
}

function fullId(id: string) {
  return id.includes('/') ? id : `a.example/${id}`;
}

/** One record a line, from line 2. */
export function pfifXml(records: string[], version = '1.4') {
  return `<pfif:pfif xmlns:pfif="http://zesty.ca/pfif/${version}">\n${records.join('\n')}\n</pfif:pfif>\n`;
}

export function read(document: string | Buffer, { step = 65_536, ...options }: ReadOptions & { step?: number } = {}) {
  const bytes = Buffer.from(document);
  const reader = new PfifReader(options);
  const all: ReadRecord[] = [];
  for (let at = 0; at < bytes.length; at += step) all.push(...reader.write(bytes.subarray(at, at + step)));
  all.push(...reader.end());
  const sound = all.filter((item) => 'record' in item);
  const records = sound.map((item) => item.record);
  return {
    all,
    records,
    persons: records.filter((record): record is MarkedPerson => 'person' in record),
    notes: records.filter((record): record is MarkedNote => 'note' in record),
    warnings: sound.flatMap((item) => item.warnings),
    refused: all.filter((item) => 'refusal' in item),
  };
}
