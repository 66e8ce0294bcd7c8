import { setTimeout as sleep } from 'node:timers/promises';
import { HOUR, MINUTE } from '../../shared/time.ts';
import { eraseDue, forgetOldWants } from './erasure.ts';
import { refreshExpiry } from './expiry.ts';
import type { Registry } from './registry.ts';

/** Each erasure rewrites the database's file, so they are gathered. */
const ERASURE_INTERVAL = 6 * HOUR;

/** All that the passing of time calls for. */
export async function keepHouse(registry: Registry): Promise<void> {
  await refreshExpiry(registry);
  await eraseDue(registry);
  await forgetOldWants(registry);
}

/** Keeps house from a minute after the start, so that opening stays quick. Returns the way to stop. */
export function startHousekeeping(registry: Registry, onError: (error: unknown) => void): () => Promise<void> {
  const stopping = new AbortController();
  const running = (async () => {
    for (
      let waited = 0;
      await sleep(MINUTE, true, { signal: stopping.signal, ref: false }).catch(() => false);
      waited += MINUTE
    ) {
      await (waited % ERASURE_INTERVAL === 0 ? keepHouse : refreshExpiry)(registry).catch(onError);
    }
  })();
  return () => {
    stopping.abort();
    return running;
  };
}
