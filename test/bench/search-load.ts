import type { Node } from '../../main/node/node.ts';
import { intake } from '../../main/registry/intake.ts';
import type { MarkedRecord } from '../../pfif/model.ts';
import { createRandom, inventPeople, misspell } from '../support/invented-people.ts';

export interface Query {
  kind: (typeof KINDS)[number];
  text: string;
}

const KINDS = ['exact', 'misspelt', 'reordered', 'other script', 'family name', 'unfinished'] as const;

/** Imports invented persons, half of them with a note, and returns queries for `queryCount` of them, as people type. */
export async function fillAndAsk(node: Node, count: number, queryCount: number, seed = 1) {
  const random = createRandom(seed);
  const queries: Query[] = [];
  let records: MarkedRecord[] = [];
  let made = 0;
  for (const { person, notes, name } of inventPeople({ count, seed, now: Date.now(), notesPerPerson: 0.5 })) {
    records.push({ person }, ...notes.map((note) => ({ note })));
    if (++made % 2000 === 0 || made === count) {
      await intake(node.registry, records, { origin: 'import', source: `import:${seed}` });
      records = [];
    }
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
