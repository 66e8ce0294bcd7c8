import { z } from 'zod';
import { defineSetting } from './settings.ts';
import type { Store, Transaction } from './store.ts';

/** Set with each erasure and cleared after the scrub, so that a crash or a failure between them leaves no trace for good. */
const needsScrub = defineSetting('needs-scrub', z.boolean(), false);

/** Call it in the transaction that deletes or overwrites something secret. */
export async function requestScrub(tx: Transaction): Promise<void> {
  await needsScrub.write(tx, true);
}

export async function scrubIfRequested(store: Store): Promise<void> {
  if (!(await needsScrub.read(store.read))) return;
  await store.scrub();
  await store.write((tx) => needsScrub.write(tx, false));
}
