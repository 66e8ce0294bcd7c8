import { chunksOf } from '../../../shared/collections.ts';
import { dropBytes } from '../../liberouter/bundle-store.ts';
import type { ParcelLabel } from '../../liberouter/parcel-items.ts';
import type { Eraser } from '../../registry/eraser.ts';
import { MAX_IN_LIST, selectIn, type Transaction } from '../../store/store.ts';

async function bundlesAbout({ db }: Transaction, personIds: Iterable<string>): Promise<string[]> {
  const rows = await selectIn(personIds, (chunk) =>
    db.selectFrom('bundles').select('id').where('person_id', 'in', chunk).execute(),
  );
  return rows.map(({ id }) => id);
}

async function parcelsHolding({ db }: Transaction, recordIds: string[]): Promise<string[]> {
  const parcels = await db.selectFrom('bundles').select(['id', 'contents']).where('made_as', '=', 'parcels').execute();
  if (parcels.length === 0) return [];
  const entries = await selectIn(recordIds, (chunk) =>
    db.selectFrom('entries').select('batch_seq').distinct().where('id', 'in', chunk).execute(),
  );
  const holdsOne = ({ after, through }: ParcelLabel): boolean =>
    entries.some(({ batch_seq }) => batch_seq > after && batch_seq <= through);
  return parcels.filter(({ contents }) => holdsOne(JSON.parse(contents ?? '') as ParcelLabel)).map(({ id }) => id);
}

/** A bundle's id stays, so that a router that still holds it is not asked for it again. */
export const eraser: Eraser = async (tx, { persons, noteIds }) => {
  const personIds = persons.map(({ id }) => id);
  const notes = await selectIn(noteIds, (chunk) =>
    tx.db.selectFrom('notes').select('person_id').where('id', 'in', chunk).execute(),
  );
  const concerned = new Set([...personIds, ...notes.map(({ person_id }) => person_id)]);
  await dropBytes(tx, [
    ...(await bundlesAbout(tx, concerned)),
    ...(await parcelsHolding(tx, [...personIds, ...noteIds])),
  ]);
  for (const chunk of chunksOf(personIds, MAX_IN_LIST)) {
    await tx.db
      .updateTable('bundles')
      .set({ person_id: null, contents: null })
      .where('person_id', 'in', chunk)
      .execute();
  }
};
