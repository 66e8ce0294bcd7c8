import { z } from 'zod';
import { defineSetting } from '../../store/settings.ts';
import type { Database } from '../../store/store.ts';

/** Raise this when scoring changes, so that stored queues are worked out again. */
export const METHOD = 2;

const progressSchema = z.object({ method: z.number(), cursor: z.number(), sizeAtFullPass: z.number() });
export type QueueProgress = z.infer<typeof progressSchema>;

/** How far along the change feed the stored queue is. */
export const progressSetting = defineSetting('duplicates-progress', progressSchema, {
  method: METHOD,
  cursor: 0,
  sizeAtFullPass: 0,
});

export async function latestChange(db: Database): Promise<number> {
  const row = await db.selectFrom('persons').select('changed').orderBy('changed', 'desc').limit(1).executeTakeFirst();
  return row?.changed ?? 0;
}

export async function isQueueCurrent(db: Database): Promise<boolean> {
  const { method, cursor } = await progressSetting.read(db);
  return method === METHOD && cursor === (await latestChange(db));
}
