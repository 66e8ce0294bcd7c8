import { sql } from 'kysely';
import { chunksOf } from '../../../shared/collections.ts';
import { PAGE_SIZE, pageOf, savedTo } from '../../matching/search/page-format.ts';
import type { Eraser } from '../../registry/eraser.ts';
import { MAX_IN_LIST } from '../../store/store.ts';

/** Pages of the search index go whole, words and all, and are made again from what is left. */
export const eraser: Eraser = async ({ db }, { persons }) => {
  // A page that is behind may still hold an erased note's place, or what a merged record shared with an erased one.
  const behind = db
    .selectFrom('persons')
    .select(sql<number>`num / ${sql.lit(PAGE_SIZE)}`.as('page'))
    .where('changed', '>', await savedTo.read(db));
  await db.deleteFrom('search_pages').where('page', 'in', behind).execute();

  for (const chunk of chunksOf(persons, MAX_IN_LIST)) {
    const ids = chunk.map(({ id }) => id);
    const pages = [...new Set(chunk.map(({ num }) => pageOf(num)))];
    await db.deleteFrom('search_pages').where('page', 'in', pages).execute();
    for (const table of ['enquiry_matches', 'watches', 'alerts'] as const)
      await db.deleteFrom(table).where('person_id', 'in', ids).execute();
  }
};
