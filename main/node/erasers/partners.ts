import { chunksOf } from '../../../shared/collections.ts';
import type { Eraser } from '../../registry/eraser.ts';
import { MAX_IN_LIST } from '../../store/store.ts';

/** A feed item's digest could confirm a guess at the content, and a refusal may quote it. Ids stay, as in the log. */
export const eraser: Eraser = async ({ db }, { persons, noteIds }) => {
  const personIds = persons.map(({ id }) => id);
  for (const ids of chunksOf(personIds, MAX_IN_LIST)) {
    await db
      .updateTable('feed_items')
      .set({ digest: '' })
      .where('person_id', 'in', ids)
      .where('state', '=', 'live')
      .execute();
  }
  for (const ids of chunksOf([...personIds, ...noteIds], MAX_IN_LIST)) {
    await db.deleteFrom('partner_refusals').where('record_id', 'in', ids).execute();
  }
};
