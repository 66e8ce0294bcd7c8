import { expect, test } from 'vitest';
import { namesOf } from '../../main/matching/duplicates/name-parts.ts';
import { aPerson } from '../support/records.ts';

const wordsOf = (full_name: string) => namesOf(aPerson('a/1', { full_name }).person)[0].words;

test('a name is compared by its first 400 characters', () => {
  expect(wordsOf(`${'Ilka'.padEnd(395)}Varga`)).toEqual(['ilka', 'varga']);
  expect(wordsOf(`${'Ilka'.padEnd(400)}${'Varga '.repeat(100_000)}`)).toEqual(['ilka']);
});

test.each([8, 500])('of %i names of as many words, 4 names of 8 words are compared', (count) => {
  const name = 'Ilka '.repeat(count);
  const { person } = aPerson('a/1', { full_name: name, alternate_names: Array(count).fill(name).join('\n') });
  expect(namesOf(person).map(({ words }) => words.length)).toEqual([8, 8, 8, 8]);
});
