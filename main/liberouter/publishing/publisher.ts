import type { HeldBack } from '../../../shared/router-visit.ts';
import { HOUR } from '../../../shared/time.ts';
import type { Node } from '../../node/node.ts';
import { countLiveOwnBundles } from '../bundle-store.ts';
import { routerSettings } from '../settings.ts';
import { Budget } from './budget.ts';
import { Draft, type Outgoing, type RouterView } from './draft.ts';
import { ParcelPublisher } from './for-centres.ts';
import { PhonePublisher } from './for-phones.ts';

export interface Plan {
  outgoing: Outgoing[];
  heldBack: HeldBack;
  /** When to plan again even if nothing changes, by the node's uptime. */
  dueAt: number;
}

/** Decides what this node has to say to one router, the most useful first. */
export class Publisher {
  readonly #node: Node;
  readonly #eid: string;
  readonly #phones: PhonePublisher;
  readonly #parcels: ParcelPublisher;

  constructor(node: Node, eid: string, isRelay: boolean) {
    this.#node = node;
    this.#eid = eid;
    this.#phones = new PhonePublisher(node, isRelay);
    this.#parcels = new ParcelPublisher(node);
  }

  /** `isHurried`: pack recent work now, rather than gather more of it first. */
  async plan(router: RouterView, isHurried: boolean): Promise<Plan> {
    const { store, clock } = this.#node;
    const { budget: total } = await routerSettings.read(store.read);
    const budget = new Budget({
      total,
      live: await countLiveOwnBundles(store.read, clock.now()),
      onRouter: router.bundles,
    });
    const draft = new Draft(this.#node, this.#eid, router.clockSkew);
    await this.#phones.review(router);
    await this.#phones.choose('news', router, budget, draft);
    const { batches, dueAt } = await this.#parcels.choose(router, budget, draft, isHurried);
    await this.#phones.choose('sought', router, budget, draft);
    await this.#phones.choose('others', router, budget, draft);
    await draft.save();
    return {
      outgoing: draft.outgoing,
      heldBack: { ...this.#phones.heldBack, batches },
      dueAt: Math.min(dueAt, clock.uptime() + HOUR),
    };
  }
}
