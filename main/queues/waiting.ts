import { sql } from 'kysely';
import { QUEUE_PAGE, type Queue, type WaitingGroup } from '../../shared/api/queues.ts';
import { waitingNotes } from '../registry/awaited-persons.ts';
import type { Registry } from '../registry/registry.ts';

/** Entries that wait for a certificate, by key, then notes that wait for their person, by person. */
export async function waitingGroups({ store: { read } }: Registry): Promise<Queue<WaitingGroup>> {
  const keys = await read
    .selectFrom('batches')
    .where(sql<boolean>`standing = 'unknown'`)
    .select(({ fn }) => [
      'signer as id',
      fn.sum('entry_count').as('entries'),
      fn.min('received_at').as('since'),
      fn.max('received_from').as('from'),
    ])
    .groupBy('signer')
    .orderBy('since')
    .execute();
  const persons = await waitingNotes(read)
    .innerJoin('entries', 'entries.seq', 'notes.entry_seq')
    .select(({ fn }) => [
      'person_id as id',
      fn.countAll().as('entries'),
      fn.min('entry_date').as('since'),
      fn.max('source').as('from'),
    ])
    .groupBy('person_id')
    .orderBy('since')
    .execute();
  const groups = [
    ...keys.map((row) => ({ ...row, waitsFor: 'certificate' as const })),
    ...persons.map((row) => ({ ...row, waitsFor: 'person' as const })),
  ];
  const items = groups
    .slice(0, QUEUE_PAGE)
    .map((group) => ({ ...group, entries: Number(group.entries), from: group.from ?? undefined }));
  return { items, total: groups.length };
}
