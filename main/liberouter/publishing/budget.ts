import { ROUTER_CEILING, type Tier } from '../../../shared/router-visit.ts';
import { DAY } from '../../../shared/time.ts';

/** A bundle this close to its end is replaced, and no longer counts against the budget. */
export const RENEWAL_MARGIN = 5 * DAY;

type Use = Tier | 'parcels';

/**
 * A bundle cannot be recalled, so what matters less must leave room for tomorrow's news. Each use stops once all our
 * bundles together fill its share of the budget, or once the router holds that many bundles from anyone.
 */
const STOPS: Record<Use, { share: number; routerBundles: number }> = {
  news: { share: 1, routerBundles: 5500 },
  parcels: { share: 0.85, routerBundles: 5300 },
  sought: { share: 0.5, routerBundles: 4000 },
  others: { share: 0.25, routerBundles: 3000 },
};

/** The room left for one router, as bundles are chosen for it. */
export class Budget {
  readonly #total: number;
  readonly #isPastSaving: boolean;
  #live: number;
  #onRouter: number;

  constructor({ total, live, onRouter }: { total: number; live: number; onRouter: number }) {
    this.#total = total;
    this.#live = live;
    this.#onRouter = onRouter;
    this.#isPastSaving = onRouter > ROUTER_CEILING;
  }

  /** How many more bundles may be made for this use. */
  room(use: Use): number {
    return Math.max(0, Math.min(Math.ceil(this.#total * STOPS[use].share) - this.#live, this.#roomOnRouter(use)));
  }

  /** Takes room for new bundles and for ones that other routers already have, if there is enough. */
  spend(use: Use, made: number, reused = 0): boolean {
    if (this.#total === 0 || made > this.room(use) || made + reused > this.#roomOnRouter(use)) return false;
    this.#live += made;
    this.#onRouter += made + reused;
    return true;
  }

  #roomOnRouter(use: Use): number {
    // Holding news back from a router that is already over the ceiling would help no one.
    if (this.#isPastSaving && (use === 'news' || use === 'parcels')) return Number.POSITIVE_INFINITY;
    return STOPS[use].routerBundles - this.#onRouter;
  }
}
