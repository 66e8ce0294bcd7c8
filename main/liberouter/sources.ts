import { sql } from 'kysely';
import type { SourceSummary } from '../../shared/api/router.ts';
import type { Registry } from '../registry/registry.ts';

const MOST_LISTED = 200;

export async function blockedSources(registry: Registry): Promise<ReadonlySet<string>> {
  return (await registry.view()).rules.blockedSources;
}

/** Every blocked source, then those that have sent the most. */
export async function listSources(registry: Registry): Promise<SourceSummary[]> {
  const blocked = await blockedSources(registry);
  const heard = await registry.store.read
    .selectFrom('bundles')
    .select(['source', sql<number>`count(*)`.as('bundles'), sql<number>`max(stored_at)`.as('lastHeardAt')])
    .where('made_as', 'is', null)
    .groupBy('source')
    .orderBy('bundles', 'desc')
    .execute();
  return [
    ...[...blocked].map((source) => ({
      source,
      bundles: 0,
      lastHeardAt: null,
      ...heard.find((row) => row.source === source),
      isBlocked: true,
    })),
    ...heard
      .filter(({ source }) => !blocked.has(source))
      .slice(0, MOST_LISTED)
      .map((row) => ({ ...row, isBlocked: false })),
  ];
}

export async function hasHeardFrom({ store }: Registry, source: string): Promise<boolean> {
  return (
    (await store.read.selectFrom('bundles').select('id').where('source', '=', source).limit(1).execute()).length > 0
  );
}
