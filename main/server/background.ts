import { randomUUID } from 'node:crypto';
import type { Logger } from 'pino';
import { MINUTE, SECOND } from '../../shared/time.ts';
import type { Store } from '../store/store.ts';
import { pause } from '../sync/waiting.ts';

export type Work = (signal: AbortSignal) => Promise<void>;

export const LEASE_BEAT_MS = 5 * SECOND;
const BEATS_MISSED_BEFORE_TAKEOVER = 4;
const LEASE = 'background-work';

/** Starts the work again whenever it throws, waiting longer while it keeps failing. */
export async function keepRunning(work: Work, signal: AbortSignal, log: Logger): Promise<void> {
  for (let delay = SECOND; !signal.aborted; delay = Math.min(delay * 2, MINUTE)) {
    const startedAt = performance.now();
    try {
      return await work(signal);
    } catch (err) {
      if (signal.aborted) return;
      log.error({ err }, 'background work failed and will start again');
      if (performance.now() - startedAt > MINUTE) delay = SECOND;
      await pause(delay, signal);
    }
  }
}

/**
 * Runs the work while this process holds the lease. The holder keeps a counter rising, and another process takes over
 * once it has seen the counter stand still, so no two clocks are ever compared.
 */
export async function runWithLease(store: Store, work: Work, signal: AbortSignal, beatMs: number): Promise<void> {
  const holder = randomUUID();
  let last = { mark: '', times: 0 };
  let running: { stop: AbortController; ended: Promise<void> } | undefined;

  const claim = (): Promise<boolean> =>
    store.write(async (tx) => {
      const lease = await tx.db.selectFrom('leases').selectAll().where('name', '=', LEASE).executeTakeFirst();
      const mark = `${lease?.holder} ${lease?.beat}`;
      last = { mark, times: mark === last.mark ? last.times + 1 : 0 };
      if (lease && lease.holder !== holder && last.times < BEATS_MISSED_BEFORE_TAKEOVER) return false;
      const renewed = { name: LEASE, holder, beat: (lease?.beat ?? 0) + 1 };
      await tx.insertRows('leases', [renewed], { key: ['name'], action: 'update' });
      return true;
    });

  async function stopWork(): Promise<void> {
    running?.stop.abort();
    await running?.ended;
    running = undefined;
  }

  try {
    while (!signal.aborted) {
      if (!(await claim())) await stopWork();
      else if (!running) {
        const stop = new AbortController();
        running = { stop, ended: work(stop.signal) };
      }
      await pause(beatMs, signal);
    }
  } finally {
    await stopWork();
  }
  await store.write(({ db }) => db.deleteFrom('leases').where('holder', '=', holder).execute());
}
