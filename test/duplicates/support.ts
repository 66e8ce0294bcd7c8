import { Matcher } from '../../main/matching/duplicates/matcher.ts';
import { Pairs } from '../../main/matching/duplicates/pairs.ts';
import type { Subject } from '../../main/matching/duplicates/population.ts';
import { Proposer } from '../../main/matching/duplicates/proposing.ts';
import { Records } from '../../main/matching/duplicates/records.ts';
import { Scorer } from '../../main/matching/duplicates/scorer.ts';
import { listProposals } from '../../main/matching/duplicates/stored-proposals.ts';
import type { Atlas } from '../../main/matching/duplicates/towns.ts';
import type { Node } from '../../main/node/node.ts';
import type { Person, Status } from '../../pfif/model.ts';
import { aNote, aPerson } from '../support/records.ts';

/** A full pass with no store under it. */
export function proposalsAmong(subjects: Subject[], atlas?: Atlas) {
  const records = new Records();
  records.population.atlas = atlas;
  for (const subject of subjects) {
    records.apply({
      id: subject.person.person_record_id,
      subject,
      version: 1,
      mergedInto: null,
      status: null,
      keptApartFrom: [],
      linkedTo: [],
    });
  }
  const scorer = new Scorer(records.population);
  const pairs = new Pairs(scorer);
  pairs.scoreAll();
  return new Proposer(records, scorer, pairs).propose(
    records.live(subjects.map(({ person }) => person.person_record_id)),
    [],
  );
}

export async function queueOf(node: Node, matcher = new Matcher(node)) {
  await matcher.catchUp();
  return listProposals(node.store.read, { view: 'all' });
}

export const idOf = (name: string) => `example.org/${name}`;
export const idsOf = (...names: string[]) => names.map(idOf);

/** A record, and a note if it has a status. */
export function report(name: string, fields: Partial<Person>, status?: Status, place?: string) {
  const id = idOf(name);
  return [
    aPerson(id, fields),
    ...(status ? [aNote(`${id}.note`, id, { status, ...(place && { last_known_location: place }) })] : []),
  ];
}

export const ILKA = { full_name: 'Ilka Varga', date_of_birth: '1989-05-17', home_city: 'Dolores' };
export const TOMAS = { full_name: 'Tomás Quiroga', age: '63', sex: 'male', home_city: 'Dolores' } as const;
