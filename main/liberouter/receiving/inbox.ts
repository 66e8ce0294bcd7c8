import { Failure } from '../../../shared/failure.ts';
import type { Received } from '../../../shared/router-visit.ts';
import { knownIds } from '../bundle-store.ts';
import type { Arrival, Link } from '../link/link.ts';
import { OUR_SERVICES, PARCEL_SERVICE } from '../services.ts';
import type { Station } from '../station.ts';
import { serviceOf } from '../wire/bundle.ts';
import type { VectorEntry } from '../wire/control.ts';
import { allowanceOf, withinAllowance } from './allowance.ts';
import { storable } from './names.ts';
import { type Delivery, storeArrivals, type Tally } from './store-arrivals.ts';

/** One transaction's worth. A slower stream is stored every few ticks. */
const BATCH = { bundles: 1000, bytes: 16 * 1024 * 1024, ticks: 5 } as const;

/** Beyond this, the peer is made to wait for the disk. */
const MOST_BATCHES_WAITING = 4;

/** Who is at the other end. */
export interface Supplier {
  peer: string;
  /** Set when it dialled us. */
  caller?: string;
}

/** The bundles on their way from one peer: which to ask for, and storing those that come. */
export class Inbox {
  readonly received: Received = { bundles: 0, persons: 0, notes: 0, parcels: 0, batches: 0, refused: 0, turnedAway: 0 };
  readonly problems: Tally['problems'] = [];
  readonly requested = new Set<string>();
  isOverAllowance = false;
  readonly #station: Station;
  readonly #link: Link;
  readonly #supplier: Supplier;
  readonly #considered = new Set<string>();
  #listed: VectorEntry[] = [];
  #declined: VectorEntry[] = [];
  #arrived: Arrival[] = [];
  #arrivedBytes = 0;
  #hasAllRequested = false;
  #ticksWaiting = 0;
  #storing = 0;
  #work: Promise<void> | undefined;

  constructor(station: Station, link: Link, supplier: Supplier) {
    this.#station = station;
    this.#link = link;
    this.#supplier = supplier;
  }

  get unstored(): number {
    return this.#arrived.length + this.#storing;
  }

  get isBusy(): boolean {
    return this.#work !== undefined || this.#listed.length + this.#arrived.length > 0;
  }

  consider(entries: readonly VectorEntry[]): void {
    for (const entry of entries) {
      if (this.#considered.has(entry.id) || !this.#link.serves(entry)) continue;
      this.#considered.add(entry.id);
      this.#listed.push(entry);
    }
  }

  /** For bundles that might be welcome now: by default, those that were not asked for. */
  reconsider(entries: readonly VectorEntry[] = this.#takeDeclined()): void {
    for (const { id } of entries) this.#considered.delete(id);
    this.consider(entries);
  }

  add(arrival: Arrival): void {
    this.#hasAllRequested = this.requested.delete(arrival.id) && this.requested.size === 0;
    this.#arrived.push(arrival);
    this.#arrivedBytes += arrival.size;
    if (this.#batchesWaiting >= MOST_BATCHES_WAITING) this.#link.setPaused(true);
    this.#storeIfComplete();
  }

  tick(): void {
    const isDue = this.#arrived.length > 0 && (++this.#ticksWaiting >= BATCH.ticks || this.requested.size === 0);
    const mayRequest = this.#listed.length > 0 && this.#link.isReady;
    if (!isDue && !mayRequest) return;
    this.#start(async () => {
      if (mayRequest) await this.#request();
      if (isDue) await this.#store();
    });
  }

  /** Stores whatever had arrived when the link ended. */
  async finish(): Promise<void> {
    while (this.#work) await this.#work;
    while (this.#arrived.length > 0) await this.#store();
  }

  #takeDeclined(): VectorEntry[] {
    this.received.turnedAway -= this.#declined.length;
    this.isOverAllowance = false;
    return this.#declined.splice(0);
  }

  get #batchesWaiting(): number {
    return Math.max(this.#arrived.length / BATCH.bundles, this.#arrivedBytes / BATCH.bytes);
  }

  /** A full batch, or the last that was asked for, does not wait for a tick. */
  #storeIfComplete(): void {
    if (this.#batchesWaiting >= 1 || (this.#hasAllRequested && this.#arrived.length > 0))
      this.#start(() => this.#store());
  }

  #start(work: () => Promise<void>): void {
    this.#work ??= work()
      .catch((error: unknown) => this.#link.close(error))
      .finally(() => {
        this.#work = undefined;
        this.#storeIfComplete();
      });
  }

  /** Either clock may be wrong, and skipping a live record is the worse mistake. */
  #byOurClock(expiry: number): number {
    return expiry - Math.min(0, this.#link.clockSkew);
  }

  /** A stranger answers for all that it sends. A router that the operator chose is only the messenger. */
  #sourceOf(claimed: string | undefined): string {
    return storable(this.#supplier.caller || !claimed ? this.#supplier.peer : claimed);
  }

  async #admit<Item extends { id: string; source?: string }>(
    items: Item[],
    expiryOf: (item: Item) => number,
    sizeOf: (item: Item) => number,
  ): Promise<{ admitted: Item[]; declined: Item[] }> {
    const { node, callerLimits } = this.#station;
    const known = await knownIds(
      node.store.read,
      items.map(({ id }) => id),
      this.#supplier.peer,
    );
    const fresh = [...new Map(items.map((item) => [item.id, item])).values()].filter(({ id }) => !known.has(id));
    const blocked = await this.#station.blockedSources();
    if (blocked.has(storable(this.#supplier.peer)))
      throw new Failure('router-blocked', `${this.#supplier.peer} is blocked.`);
    const welcome = fresh.filter(
      (item) =>
        this.#byOurClock(expiryOf(item)) > node.clock.now() &&
        !blocked.has(this.#sourceOf(item.source)) &&
        !blocked.has(item.source ?? ''),
    );
    const { caller } = this.#supplier;
    const admitted = caller
      ? withinAllowance(welcome, await allowanceOf(node.store.read, caller, node.clock.now(), callerLimits), sizeOf)
      : welcome;
    this.isOverAllowance ||= admitted.length < welcome.length;
    this.received.turnedAway += fresh.length - admitted.length;
    const kept = new Set(admitted);
    return { admitted, declined: fresh.filter((item) => !kept.has(item)) };
  }

  async #request(): Promise<void> {
    const isOfUse = ({ destination }: VectorEntry): boolean =>
      this.#station.isRelay || destination === undefined || OUR_SERVICES.includes(serviceOf(destination) ?? '');
    const isParcel = ({ destination }: VectorEntry): number => Number(serviceOf(destination ?? '') === PARCEL_SERVICE);
    const entries = this.#listed
      .splice(0)
      .filter(isOfUse)
      .sort((a, b) => isParcel(b) - isParcel(a));
    const { admitted, declined } = await this.#admit(
      entries,
      (entry) => entry.expiryMs ?? Number.POSITIVE_INFINITY,
      (entry) => entry.payloadSize ?? 0,
    );
    const inHand = new Set(this.#arrived.map(({ id }) => id));
    this.#declined = this.#declined.concat(declined);
    const ids = admitted.map(({ id }) => id).filter((id) => !inHand.has(id));
    for (const id of ids) this.requested.add(id);
    this.#link.request(ids);
  }

  async #store(): Promise<void> {
    const arrived = this.#arrived.splice(0, BATCH.bundles);
    for (const { size } of arrived) this.#arrivedBytes -= size;
    this.#ticksWaiting = 0;
    this.#storing = arrived.length;
    this.#link.setPaused(this.#batchesWaiting >= MOST_BATCHES_WAITING);
    await this.#station.inTurn('receiving', async () => {
      const { admitted } = await this.#admit(
        arrived,
        (arrival) => arrival.expiresAt,
        (arrival) => arrival.size,
      );
      const deliveries = admitted.map(
        (arrival): Delivery => ({
          ...this.#supplier,
          arrival,
          source: this.#sourceOf(arrival.source),
          expiresAt: this.#byOurClock(arrival.expiresAt),
        }),
      );
      if (deliveries.length === 0) return;
      const storedIds = await storeArrivals(this.#station.node, deliveries, this.#station.isRelay, this);
      this.#station.spread(storedIds);
    });
    this.#storing = 0;
  }
}
