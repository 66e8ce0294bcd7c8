import { sql } from 'kysely';
import { DAY } from '../../../shared/time.ts';
import type { Database } from '../../store/store.ts';

const MEGABYTE = 1024 * 1024;

export interface Amount {
  bundles: number;
  bytes: number;
}

/** What peers that dial in may make us store in a day. Names cost nothing to invent, so callers count by IP address. */
export interface CallerLimits {
  each: Amount;
  all: Amount;
}

export const CALLER_LIMITS: CallerLimits = {
  each: { bundles: 20_000, bytes: 128 * MEGABYTE },
  all: { bundles: 60_000, bytes: 384 * MEGABYTE },
};

export async function allowanceOf(
  db: Database,
  caller: string,
  now: number,
  { each, all }: CallerLimits,
): Promise<Amount> {
  const rows = await db
    .selectFrom('bundles')
    .select(['caller', sql<number>`count(*)`.as('bundles'), sql<number>`cast(sum(size) as bigint)`.as('bytes')])
    .where('caller', 'is not', null)
    .where('stored_at', '>', now - DAY)
    .where('stored_at', '<', now + DAY)
    .groupBy('caller')
    .execute();
  const own = rows.find((row) => row.caller === caller);
  const left = (what: keyof Amount): number =>
    Math.min(each[what] - (own?.[what] ?? 0), all[what] - rows.reduce((sum, row) => sum + row[what], 0));
  return { bundles: left('bundles'), bytes: left('bytes') };
}

/** Keeps, in order, the items that fit. */
export function withinAllowance<Item>(items: Item[], allowance: Amount, sizeOf: (item: Item) => number): Item[] {
  let { bundles, bytes } = allowance;
  return items.filter((item) => {
    if (bundles < 1 || sizeOf(item) > bytes) return false;
    bundles--;
    bytes -= sizeOf(item);
    return true;
  });
}
