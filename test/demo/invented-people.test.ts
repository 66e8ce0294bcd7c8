import { expect, test } from 'vitest';
import { createRandom, inventDuplicate, inventPeople, inventPersons } from '../support/invented-people.ts';

test('a seed always gives the same people, and another seed gives other ids', () => {
  expect(inventPersons(50, { seed: 7 })).toEqual(inventPersons(50, { seed: 7 }));
  const ids = [...inventPersons(50, { seed: 7 }), ...inventPersons(50, { seed: 8 })].map((p) => p.person_record_id);
  expect(new Set(ids).size).toBe(100);
});

test('makes as many records and duplicates as asked, none dated in the future or with an empty value', () => {
  const now = Date.UTC(2030, 5, 1);
  const people = [...inventPeople({ count: 3000, duplicateShare: 0.1, now })];
  expect(people).toHaveLength(3000);
  expect(new Set(people.map((one) => one.human)).size / 3000).toBeCloseTo(0.9, 1);
  const records = people.flatMap((one) => [one.person, ...one.notes]);
  expect(records.filter((record) => Date.parse(record.source_date) > now)).toEqual([]);
  expect(records.filter((record) => Object.values(record).some((value) => !value))).toEqual([]);
});

test('family names are skewed, with a long tail', () => {
  const groups = Map.groupBy(inventPersons(5000), (person) => person.family_name.split(' ')[0]);
  expect(groups.get('García').length).toBeGreaterThan(50);
  expect(groups.size).toBeGreaterThan(1200);
});

test('a re-scripted duplicate is the same human in Latin letters', () => {
  const original = inventPeople({ count: 500 }).find((one) => /\p{Script=Cyrillic}/u.test(one.person.full_name));
  const duplicate = inventDuplicate(original, 'example.org/1', createRandom(1), 'rescripted');
  expect(duplicate.person.full_name).toMatch(/^[A-Za-z ]+$/);
  expect(duplicate.human).toBe(original.human);
});
