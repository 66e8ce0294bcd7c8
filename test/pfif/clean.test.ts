import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { cleanNote, cleanPerson, MAX_RECORD_CHARACTERS, MAX_SHORT_FIELD_BYTES } from '../../pfif/clean.ts';
import { MAX_ID_LENGTH } from '../../pfif/values.ts';
import { awkwardPerson } from './awkward-records.ts';
import { personXml, pfifXml, read, WHEN } from './documents.ts';

const clean = (values: Record<string, string>) =>
  cleanPerson({ person_record_id: 'a.example/1', source_date: WHEN, full_name: 'Ana', ...values });

test.each([
  ['source_date', '2030-02-20T12:30:00.250+02:30', WHEN],
  ['age', '٣٠ – ٣٥', '30-35'],
  ['author_phone', '+34.600.000', '+34 600 000'],
  ['sex', 'F', 'female'],
  ['home_country', 'es', 'ES'],
  ['home_city', 'Kafr\r\n Zita', 'Kafr Zita'],
  ['full_name', 'Jose\u0301\0', 'José'],
])('%s %j becomes %j, with no warning', (field, given, wanted) => {
  expect(clean({ [field]: given })).toMatchObject({ record: { person: { [field]: wanted } }, warnings: [] });
});

test('cleaning twice changes nothing', async () => {
  const property = fc.property(awkwardPerson, ({ notes, ...marked }) => {
    expect(cleanPerson({ ...marked.person, remarks: marked.remarks, restricted: marked.restricted }).record).toEqual(
      marked,
    );
    for (const each of notes)
      expect(cleanNote({ ...each.note, remarks: each.remarks, restricted: each.restricted }).record).toEqual(each);
  });
  await fc.assert(property, { seed: 5, numRuns: 100 });
});

test('a short field is cut at a whole character, and its value kept', () => {
  const fitting = 'ن'.repeat(MAX_SHORT_FIELD_BYTES / 2);
  expect(clean({ home_city: fitting }).warnings).toEqual([]);
  expect(clean({ home_city: fitting.repeat(20) }).record).toMatchObject({
    person: { home_city: fitting },
    remarks: `home_city: ${fitting.repeat(20)}`,
  });
});

test('a record is refused past the limits on its id, its text and its stray values', () => {
  const withStrays = (count: number) => read(pfifXml([personXml('1', {}, '<x>y</x>'.repeat(count))])).refused;
  expect(clean({ person_record_id: 'a/'.padEnd(MAX_ID_LENGTH, 'x') }).refusal).toBeUndefined();
  expect(clean({ person_record_id: 'a/'.padEnd(100 * MAX_ID_LENGTH, 'x') }).refusal).toContain('500');
  expect(clean({ description: 'x'.repeat(MAX_RECORD_CHARACTERS - 100) }).refusal).toBeUndefined();
  expect(clean({ description: 'x'.repeat(20 * MAX_RECORD_CHARACTERS) }).refusal).toContain('250,000');
  expect([withStrays(100), withStrays(10_000)]).toMatchObject([
    [],
    [{ refusal: expect.stringContaining('100 values') }],
  ]);
});
