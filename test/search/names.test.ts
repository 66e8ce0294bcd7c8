import * as fc from 'fast-check';
import { distance } from 'fastest-levenshtein';
import { expect, test } from 'vitest';
import { foldName, nameSimilarity, nameWords, wordSimilarity } from '../../main/matching/names/index.ts';
import { keysOfReadings, readingsOf } from '../../main/matching/names/sounds.ts';
import { Spellings } from '../../main/matching/search/spellings.ts';

const similarity = (a: string, b: string) => wordSimilarity(foldName(a), foldName(b));

test.each([
  ['Muhammad', 'محمد'],
  ['Najat', 'نجاة'],
  ['Yekaterina', 'Екатерина'],
  ['Shoshana', 'שושנה'],
  ['Lakshmi', 'लक्ष्मी'],
  ['Cheung', '张'],
  ['Yamamoto', '山本'],
  ['Haruka', 'はるか'],
  ['Minjun', '민준'],
  ['Giorgos', 'Γιώργος'],
  ['Paco', 'Francisco'],
  ['Rodrigues', 'Rodríguez'],
])('%s is like %s', (a, b) => {
  expect(similarity(a, b)).toBeGreaterThan(0.7);
});

test.each([
  ['Ahmed', 'Fatima'],
  ['Ivan', 'محمد'],
  ['Garcia', '山本'],
  ['1234', '1235'],
])('%s is unlike %s', (a, b) => {
  expect(similarity(a, b)).toBeLessThan(0.58);
});

test('whole names are alike whatever their order, spacing and script', () => {
  for (const other of ['Rahman Abdul', 'Abdulrahman', 'عبد الرحمن'])
    expect(nameSimilarity('Abdul Rahman', other), other).toBeGreaterThan(0.7);
  expect(nameSimilarity('Abdul Rahman', 'Abdul Karim')).toBeLessThan(0.6);
});

test('folding drops case, accents, vowel points and punctuation', () => {
  expect(foldName('  O’BRIEN-Müller, José ')).toBe('obrien muller jose');
  expect(foldName('مُحَمَّد')).toBe('محمد');
  expect(foldName('ＡＮＡ')).toBe('ana');
});

test('any two words score from 0 to 1, the same both ways, and 1 only when equal', async () => {
  const word = fc
    .string({
      unit: fc.oneof(fc.constantFrom(...'aeinorstklcjh'), fc.constantFrom(...'محداвна山本민はן')),
      minLength: 1,
    })
    .map((text) => nameWords(text)[0] ?? 'a');
  const property = fc.property(word, word, (a, b) => {
    const score = wordSimilarity(a, b);
    expect(score).toBeGreaterThanOrEqual(0);
    expect(score === 1).toBe(a === b);
    expect(score).toBeLessThanOrEqual(1);
    expect(wordSimilarity(b, a)).toBeCloseTo(score);
    expect(keysOfReadings(readingsOf(a.replace(/\d/g, ''))).join('')).toMatch(/^[ptskrn]*$/);
  });
  await fc.assert(property, { seed: 4, numRuns: 500 });
});

test('the slips of a word are all the known texts one edit or one swap away', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', 'é'), maxLength: 5 });
  const isSwap = (a: string, b: string) =>
    [...a.slice(1)].some((letter, at) => a.slice(0, at) + letter + a[at] + a.slice(at + 2) === b);
  const property = fc.property(fc.array(text, { minLength: 40 }), text, (known, word) => {
    const spellings = new Spellings();
    for (const each of known) spellings.add(each);
    const slips = spellings.slipsOf(word, 'abé');
    for (const other of known.filter((each) => each !== word))
      expect(slips.includes(other)).toBe(distance(word, other) === 1 || isSwap(word, other));
  });
  fc.assert(property, { seed: 4, numRuns: 50 });
});
