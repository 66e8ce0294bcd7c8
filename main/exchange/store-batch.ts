import { type Person, toPfifTime } from '../../pfif/model.ts';
import type { Node } from '../node/node.ts';
import { type IntakeOutcome, intake } from '../registry/intake.ts';
import { quarantine, type Unusable } from '../registry/quarantine.ts';
import { type Database, selectIn, type Transaction } from '../store/store.ts';
import type { Signer } from '../trust/keys.ts';
import type { ReadBatch } from './formats.ts';

export interface BatchOptions {
  /** The import, key or partner that supplied the records. */
  source: string;
  signer?: Signer;
  restrictNotes?: string;
  /** Runs in the transaction that stores the batch. */
  alongside?(tx: Transaction, outcomes: readonly IntakeOutcome[]): Promise<void>;
}

/** Hands the registry what a file, a partner's feed or the write API gave, and quarantines what could not be read. */
export async function storeBatch(
  node: Node,
  batch: ReadBatch,
  { source, signer, restrictNotes, alongside }: BatchOptions,
): Promise<IntakeOutcome[]> {
  await keepEarlierDates(node.store.read, batch);
  const unread = batch.problems.flatMap(({ where, message, input }): Unusable[] =>
    input === undefined ? [] : [{ source, place: where, reason: message, content: { type: 'text', text: input } }],
  );
  return intake(node.registry, batch.records, {
    origin: 'import',
    source,
    signer,
    restrictNotes,
    place: (index) => batch.places[index] ?? '',
    async alongside(tx, outcomes) {
      await quarantine(tx, node.clock.now(), unread);
      await alongside?.(tx, outcomes);
    },
  });
}

/** A person with no date of their own keeps the one they were first given, so that a second import changes nothing. */
async function keepEarlierDates(db: Database, { records, undated = [] }: ReadBatch): Promise<void> {
  const persons = undated.map((index) => (records[index] as { person: Person }).person);
  const rows = await selectIn(
    persons.map((person) => person.person_record_id),
    (ids) =>
      db
        .selectFrom('persons')
        .select(['id', 'source_date'])
        .where('id', 'in', ids)
        .where('entry_seq', 'is not', null)
        .execute(),
  );
  const dates = new Map(rows.map((row) => [row.id, toPfifTime(row.source_date)]));
  for (const person of persons) person.source_date = dates.get(person.person_record_id) ?? person.source_date;
}
