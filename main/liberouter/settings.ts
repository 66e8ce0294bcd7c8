import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { DEFAULT_BUDGET, routerSettingsSchema } from '../../shared/router-settings.ts';
import type { VisitReport } from '../../shared/router-visit.ts';
import { defineSetting } from '../store/settings.ts';
import type { Store } from '../store/store.ts';
import { OWN_NAME_PREFIX } from './link/tcpcl-link.ts';

const VISITS_KEPT = 20;

export const routerSettings = defineSetting('router', routerSettingsSchema, {
  addresses: [],
  listenPort: null,
  budget: DEFAULT_BUDGET,
});

/** Newest first. */
export const pastVisits = defineSetting('router-visits', z.array(z.custom<VisitReport>()), []);

const nameSetting = defineSetting('router-name', z.string(), '');

/** Our name on the router network. It never changes, because a router keeps a queue for every name it has met. */
export async function ownName(store: Store): Promise<string> {
  return (
    (await nameSetting.read(store.read)) ||
    store.write(async (tx) => {
      const name = (await nameSetting.read(tx.db)) || OWN_NAME_PREFIX + randomBytes(8).toString('hex');
      await nameSetting.write(tx, name);
      return name;
    })
  );
}

export function rememberVisit(store: Store, visit: VisitReport): Promise<void> {
  return store.write(async (tx) =>
    pastVisits.write(tx, [{ ...visit, problems: [] }, ...(await pastVisits.read(tx.db))].slice(0, VISITS_KEPT)),
  );
}
