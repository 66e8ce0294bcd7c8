import { STATUSES } from '../../pfif/model.ts';
import { MINUTE } from '../../shared/time.ts';
import type { Registry } from './registry.ts';
import { doubtOf, readSteadyTime, tick } from './steady-clock.ts';

const PAGE_SIZE = 2000;
const TICK_INTERVAL = 10 * MINUTE;

/**
 * Queries hide an expired record by its date alone. This writes that down, so that its placeholder goes out, a merged
 * person gets a new lead and the wait for erasure starts; and it takes that back if the clock was wrong.
 */
export async function refreshExpiry(registry: Registry): Promise<void> {
  const { store, clock } = registry;
  const time = await readSteadyTime(store.read, clock);
  if (time.sinceTick >= TICK_INTERVAL) await store.write((tx) => tick(tx, clock));
  const ids = store.read.selectFrom('persons').select('id').limit(PAGE_SIZE);
  const lapsed = ids.where('live_until', '>', 0).where('live_until', '<=', time.wall).where('hidden_since', 'is', null);
  // The index of live records leads with the status.
  const lapsedByStatus = [lapsed.where('status', 'is', null), lapsed.where('status', 'in', STATUSES)];
  const revived = ids
    .where('hidden_since', 'is not', null)
    .where('erased', 'in', [0, 1])
    .where('hidden_reason', '=', 'expired')
    .where('expires_at', '>', time.wall);
  for (const query of doubtOf(time) ? [] : [...lapsedByStatus, revived]) {
    for (let corrected = 1; corrected > 0; ) {
      const rows = await query.execute();
      if (rows.length === 0) break;
      corrected = await registry.write((ledger) => {
        for (const { id } of rows) ledger.touch(id, 'checked');
        return ledger.project();
      });
    }
  }
}
