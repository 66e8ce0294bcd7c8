import { sql } from 'kysely';
import { z } from 'zod';
import { mergeGroups } from '../../registry/merge-actions.ts';
import type { Registry } from '../../registry/registry.ts';
import { defineSetting } from '../../store/settings.ts';
import { isQueueCurrent } from './progress.ts';
import { proposalOf } from './stored-proposals.ts';

const MERGED_AT_ONCE = 200;
const REASON = 'Merged automatically: the same name, date of birth and home or phone, and nothing differs.';

export const autoMergeSetting = defineSetting('duplicates-auto-merge', z.boolean(), false);

/**
 * Merges some near-certain pairs, if a coordinator has asked for that. Records that are restricted, came from the
 * public, or were ever the subject of a decision, even an undone one, are left to a person.
 */
export async function mergeNearCertain(registry: Registry): Promise<void> {
  const db = registry.store.read;
  if (!(await autoMergeSetting.read(db)) || !(await isQueueCurrent(db))) return;
  const needsPerson = sql<boolean>`exists (
    select 1 from proposal_members join persons on persons.id = person_id
    where proposal_key = proposals.key and (
      restricted > 0 or conflict > 0 or origin = 'public' or live_until <= ${registry.clock.now()}
      or exists (select 1 from links where low_id = person_id) or exists (select 1 from links where high_id = person_id)))`;
  const rows = await db
    .selectFrom('proposals')
    .selectAll()
    .where(sql<boolean>`near_certain > 0 and not ${needsPerson}`)
    .limit(MERGED_AT_ONCE)
    .execute();
  const groups = rows.map((row) => proposalOf(row).ids);
  if (groups.length > 0) await mergeGroups(registry, registry.centre, groups, REASON);
}
