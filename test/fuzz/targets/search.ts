import assert from 'node:assert/strict';
import { detailsOfQuery } from '../../../main/matching/search/details.ts';
import { NameRanker } from '../../../main/matching/search/name-ranker.ts';
import { readPage, writePage } from '../../../main/matching/search/page-format.ts';
import { wordListsOf } from '../../../main/matching/search/person-names.ts';
import { FIELD, PersonTable } from '../../../main/matching/search/person-table.ts';
import { MAX_QUERY_LENGTH } from '../../../shared/api/people.ts';
import type { FuzzTarget } from '../target.ts';

const NAMES = [
  'José de la Cruz-Marín',
  'عبد الرحمن نجاة',
  '欧阳修文',
  '中村さくら',
  '박서연',
  'प्रिया Ярослав שרה',
  '+34 600 111 222',
];

function tableOf(names: string[]) {
  const table = new PersonTable();
  table.places.add('');
  for (const [at, full_name] of names.entries()) {
    const lists = wordListsOf({ full_name }).flatMap((words) => [
      words.length,
      ...words.map((word) => table.vocabulary.add(word)),
    ]);
    table.put(at + 1, [FIELD.details + lists.length, ...Array(FIELD.details - 1).fill(0), ...lists]);
  }
  return table;
}

export const target: FuzzTarget = {
  name: 'names, queries and saved index pages',
  seeds: () => [...NAMES.map((name) => Buffer.from(name)), writePage(tableOf(NAMES), 0)],
  run(input) {
    readPage(new PersonTable(), 0, input);
    const text = input.toString().toWellFormed();
    const reloaded = new PersonTable();
    assert.ok(readPage(reloaded, 0, writePage(tableOf([...NAMES, text]), 0)));
    const query = text.slice(0, MAX_QUERY_LENGTH);
    detailsOfQuery(query);
    const ranked = new NameRanker(reloaded).rank(query, {
      asYouType: true,
      leastScore: 0.5,
      limit: 5,
      accept: () => true,
    });
    assert.ok(ranked.every(({ score }) => score >= 0.5 && score <= 1));
  },
};
