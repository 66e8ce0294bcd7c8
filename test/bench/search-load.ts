import { createRandom, misspell } from '../support/invented-people.ts';
import { peopleOfRegister } from './invented-register.ts';

export interface Query {
  kind: (typeof KINDS)[number];
  text: string;
}

const KINDS = ['exact', 'misspelt', 'reordered', 'other script', 'family name', 'unfinished'] as const;

/** Queries, as people type them, for `queryCount` of the register's `count` persons. */
export function queriesAbout(count: number, queryCount: number) {
  const random = createRandom(1);
  const queries: Query[] = [];
  let made = 0;
  for (const { person, name } of peopleOfRegister(count)) {
    made++;
    while (queries.length < (made * queryCount) / count) {
      const { given, family } = name;
      const latin = `${given.latin} ${family.latin}`;
      const kind = KINDS[queries.length % KINDS.length] as Query['kind'];
      const texts = {
        exact: person.full_name,
        misspelt: `${misspell(given.latin, random)} ${misspell(family.latin, random)}`,
        reordered: `${family.latin} ${given.latin}`,
        'other script': person.full_name === latin ? `${given.native} ${family.native}` : latin,
        'family name': family.latin,
        unfinished: latin.slice(0, random.between(2, latin.length - 1)),
      };
      queries.push({ kind, text: texts[kind] });
    }
  }
  return queries;
}

export function percentile(values: number[], share: number) {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))] as number;
}
