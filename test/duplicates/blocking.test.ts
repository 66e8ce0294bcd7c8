import { expect, test } from 'vitest';
import { BlockIndex } from '../../main/matching/duplicates/block-index.ts';
import { Blocking } from '../../main/matching/duplicates/blocking.ts';
import { Population } from '../../main/matching/duplicates/population.ts';
import { inventPersons } from '../support/invented-people.ts';

test('a block holds what was packed and what came later, and nothing of other keys in its bucket', () => {
  const keys = [0x100, 0x101, 0x1ff, -1, -256];
  const index = new BlockIndex(30, (at) => keys.filter((_, nth) => at % (nth + 2) === 0));
  index.add(30, [-1]);
  const blockOf = (key: number) => {
    const found: number[] = [];
    index.collect(key, found);
    expect(index.sizeOf(key)).toBe(found.length);
    return found;
  };
  expect(blockOf(0x1ff)).toEqual([0, 4, 8, 12, 16, 20, 24, 28]);
  expect(blockOf(-1)).toEqual([0, 5, 10, 15, 20, 25, 30]);
  expect(blockOf(-256)).toEqual([0, 6, 12, 18, 24]);
  expect(blockOf(0x102)).toEqual([]);
});

test('a record is found once, before and after the index is packed again', () => {
  const population = new Population();
  const blocking = new Blocking(population);
  const persons = inventPersons(350);
  for (const person of persons) {
    const first = population.add({ person });
    const second = population.add({ person: { ...person, person_record_id: `${person.person_record_id}.b` } });
    expect(blocking.candidates(first, 20).filter((index) => index === second.index)).toHaveLength(1);
    expect(blocking.candidates(second, 20)).toContain(first.index);
  }
});
