import assert from 'node:assert/strict';
import { detailsOfQuery } from '../../../main/matching/search/details.ts';
import { NameRanker } from '../../../main/matching/search/name-ranker.ts';
import { readPage, writePage } from '../../../main/matching/search/page-format.ts';
import { wordListsOf } from '../../../main/matching/search/person-names.ts';
import { FIELD, PersonTable } from '../../../main/matching/search/person-table.ts';
import { MAX_QUERY_LENGTH } from '../../../shared/api/people.ts';
import { Failure } from '../../../shared/failure.ts';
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

/** A table is costly to make, so each pair serves this many inputs. */
const INPUTS_A_TABLE = 50;
const EMPTY_CELLS = Buffer.alloc(256);

function put(table: PersonTable, num: number, full_name: string) {
  const lists = wordListsOf({ full_name }).flatMap((words) => [
    words.length,
    ...words.map((word) => table.vocabulary.add(word)),
  ]);
  table.put(num, [FIELD.details + lists.length, ...Array(FIELD.details - 1).fill(0), ...lists]);
}

function tableOfNames() {
  const table = new PersonTable();
  table.places.add('');
  for (const [at, name] of NAMES.entries()) put(table, at + 1, name);
  return table;
}

let inputs = 0;
let written: PersonTable;
let reloaded: PersonTable;

export const target: FuzzTarget = {
  name: 'names, queries and saved index pages',
  seeds: () => [...NAMES.map((name) => Buffer.from(name)), writePage(tableOfNames(), 0)],
  run(input) {
    if (inputs++ % INPUTS_A_TABLE === 0) [written, reloaded] = [tableOfNames(), new PersonTable()];
    if (input.includes(EMPTY_CELLS)) {
      if (!readPage(reloaded, 0, input)) throw new Failure('damaged-file', 'The page is made afresh.');
      return;
    }
    const text = input.toString().toWellFormed();
    put(written, NAMES.length + 1, text);
    assert.ok(readPage(reloaded, 0, writePage(written, 0)));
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
