import * as fc from 'fast-check';
import { cleanNote, cleanPerson } from '../../pfif/clean.ts';
import { type MarkedPersonWithNotes, NOTE_FIELDS, PERSON_FIELDS } from '../../pfif/model.ts';
import { WHEN } from './documents.ts';

const PIECES = [
  ...['Ana', 'نور', '𠮷', ' ', '\n', '\r\n', '\t', '\0', '\u000b', '\ud800', '\uffff', 'e\u0301'],
  ...['<', '>', '&', '&amp;', '"', "'", ']]>', '?>', '<!--', '</pfif:person>', 'description:', 'key: '],
  ...['40', '00901', 'ES', 'LA', 'male', 'true', 'believed_alive', 'a@b', '+34 600', '1990-02', 'a.example/7'],
];
const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 4 }).map((pieces) => pieces.join(''));

function looseValues(fields: readonly string[]) {
  const free = [...fields.filter((field) => !field.endsWith('_date')), 'remarks', 'restricted'];
  return fc.record(Object.fromEntries(free.map((field) => [field, text])), { requiredKeys: [] });
}

/** A person and notes that were cleaned from text full of what breaks XML. */
export const awkwardPerson = fc
  .tuple(looseValues(PERSON_FIELDS), fc.array(looseValues(NOTE_FIELDS), { maxLength: 2 }))
  .map(([person, notes]) => {
    const own = { person_record_id: 'a.example/1', source_date: WHEN };
    return {
      ...cleanPerson({ ...person, ...own }).record,
      notes: notes.map((note, index) => cleanNote({ ...note, ...own, note_record_id: `a.example/n${index}` }).record),
    } as MarkedPersonWithNotes;
  });
