import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { readBody } from '../../main/registry/entry-kinds.ts';
import { cleanNote, cleanPerson } from '../../pfif/clean.ts';
import { NOTE_FIELDS, PERSON_FIELDS } from '../../pfif/model.ts';

const anyText = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('F', 'yes', 'believed alive', '30-35'));
const anyId = fc.tuple(anyText, anyText).map(([domain, local]) => `x${domain}/y${local}`);
const anyTime = fc
  .date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true })
  .map((date) => date.toISOString());
const anyValueOf = (field: string) => (field.endsWith('_id') ? anyId : field.endsWith('_date') ? anyTime : anyText);
const anyFields = (fields: readonly string[]) =>
  fc.record(Object.fromEntries(fields.map((field) => [field, anyValueOf(field)])));

// Intake relies on this, and does not check each record again.
test('the log reads back whatever cleaning gives', async () => {
  await fc.assert(
    fc.property(anyFields(PERSON_FIELDS), anyFields(NOTE_FIELDS), (person, note) => {
      for (const [kind, { record }] of [
        ['person', cleanPerson(person)],
        ['note', cleanNote(note)],
      ] as const) {
        const body = { origin: 'import', ...record };
        if (record) expect(readBody(kind, JSON.stringify(body))).toEqual(body);
      }
    }),
    { seed: 7, numRuns: 300 },
  );
});
