import type { SelectQueryBuilder } from 'kysely';
import { chunksOf } from '../../shared/collections.ts';
import { type Database, MAX_IN_LIST, type Transaction } from '../store/store.ts';
import type { Tables } from '../store/tables.ts';

/** Notes whose person has not arrived. */
export function waitingNotes(db: Database): SelectQueryBuilder<Tables, 'notes', object> {
  return db
    .selectFrom('notes')
    .where('notes.person_id', 'in', db.selectFrom('awaited_persons').select('awaited_persons.id'))
    .where('notes.entry_seq', 'is not', null);
}

/** The notes whose person has been awaited since the steady clock read `since`, or longer. */
export function notesWaitingSince(db: Database, since: number): SelectQueryBuilder<Tables, 'notes', object> {
  const overdue = db.selectFrom('awaited_persons').select('awaited_persons.id').where('since', '<=', since);
  return db.selectFrom('notes').where('notes.person_id', 'in', overdue).where('notes.entry_seq', 'is not', null);
}

/** Each new note starts its person's wait again. */
export async function startWaiting(
  tx: Transaction,
  persons: readonly { id: string; hasNewNote: boolean }[],
  since: number,
): Promise<void> {
  for (const [hasNewNote, some] of Map.groupBy(persons, (person) => person.hasNewNote)) {
    const rows = some.map(({ id }) => ({ id, since }));
    await tx.insertRows('awaited_persons', rows, { key: ['id'], action: hasNewNote ? 'update' : 'ignore' });
  }
}

export async function stopWaiting({ db }: Transaction, ids: readonly string[]): Promise<void> {
  if (ids.length === 0 || !(await db.selectFrom('awaited_persons').select('since').limit(1).executeTakeFirst())) return;
  for (const chunk of chunksOf(ids, MAX_IN_LIST)) {
    await db.deleteFrom('awaited_persons').where('id', 'in', chunk).execute();
  }
}
