import { Failure } from '../../shared/failure.ts';
import type { HeldBack, VisitReport } from '../../shared/router-visit.ts';
import { listLiveIds, listSendable } from './bundle-store.ts';
import { type Link, type LinkEvents, PATIENCE } from './link/link.ts';
import { linkFailure } from './link/sockets.ts';
import { Outbox } from './outbox.ts';
import { Publisher } from './publishing/publisher.ts';
import { Inbox } from './receiving/inbox.ts';
import { storable } from './receiving/names.ts';
import { forgetUntrustedParcels } from './receiving/parcel-bundle.ts';
import { PARCEL_SERVICE } from './services.ts';
import type { Station } from './station.ts';
import { destinationOf } from './wire/bundle.ts';
import type { VectorEntry } from './wire/control.ts';

/** Far more than a router's cache holds. */
export const MOST_LISTED = 500_000;
const LOOK_FOR_CHANGES_TICKS = 5;
/** On a large registry, planning again takes at most about a tenth of the time. */
const REST_PER_PLANNING = 10;

export interface VisitOptions {
  address: string;
  inbound: boolean;
  open(events: LinkEvents): Link;
}

/** One link to one peer, from its greeting to its end: take what we lack, hand over what it lacks, and keep doing so. */
export class Visit {
  /** Resolves, once everything received is stored, to the final report. */
  readonly ended: Promise<VisitReport>;
  readonly #station: Station;
  readonly #options: VisitOptions;
  readonly #link: Link;
  readonly #outbox: Outbox;
  readonly #publisher: Publisher;
  readonly #peerHolds = new Set<string>();
  readonly #startedAt: number;
  readonly #quietListeners: (() => void)[] = [];
  #inbox: Inbox | undefined;
  #peer = '';
  #ticks = 0;
  #heldBack: HeldBack = { news: 0, sought: 0, others: 0, batches: 0 };
  /** Our own steps run one at a time. */
  #steps: Promise<void> = Promise.resolve();
  #stepsPending = 0;
  #planned: { revision: unknown; dueAt: number; restUntilTick: number } | undefined;
  #isPlanStale = true;
  #isHurried = true;
  #isLooking = false;
  #ticksSinceOffer = 0;
  #isQuiet = false;
  #isOpen = true;

  constructor(station: Station, options: VisitOptions) {
    this.#station = station;
    this.#options = options;
    this.#startedAt = station.node.clock.now();
    this.#publisher = new Publisher(station.node, station.eid, station.isRelay);
    const closed = Promise.withResolvers<unknown>();
    this.#link = options.open({
      greeted: (peer) => this.#greet(peer),
      listed: (entries) => this.#note(entries),
      arrived: (arrival) => {
        this.#peerHolds.add(arrival.id);
        this.#inbox?.add(arrival);
      },
      requested: (ids) => this.#outbox.serve(ids),
      closed: closed.resolve,
    });
    this.#outbox = new Outbox(station, this.#link);
    const timer = setInterval(() => this.#tick(), station.tickMs);
    this.ended = closed.promise.then((error) => {
      clearInterval(timer);
      return this.#finish(error);
    });
  }

  get report(): VisitReport {
    const inbox = this.#inbox;
    const overAllowance = {
      code: 'router-allowance',
      message: 'This peer has sent as much as a stranger may in one day.',
    };
    return {
      address: this.#options.address,
      inbound: this.#options.inbound,
      peer: this.#peer,
      startedAt: this.#startedAt,
      quiet: this.#isQuiet,
      received: {
        bundles: 0,
        persons: 0,
        notes: 0,
        parcels: 0,
        batches: 0,
        refused: 0,
        turnedAway: 0,
        ...inbox?.received,
      },
      problems: [...(inbox?.problems ?? [])],
      handedOver: { ...this.#outbox.handedOver },
      left: { incoming: inbox ? inbox.requested.size + inbox.unstored : 0, outgoing: this.#outbox.unconfirmed.size },
      heldBack: this.#heldBack,
      routerBundles: this.#peerHolds.size,
      clockSkew: this.#link.clockSkew,
      failure: inbox?.isOverAllowance ? overAllowance : undefined,
    };
  }

  /** Resolves when nothing more will move unless something changes, or when the link ends. */
  untilQuiet(): Promise<unknown> {
    return Promise.race([new Promise<void>((resolve) => this.#quietListeners.push(resolve)), this.ended]);
  }

  /** Plans afresh at once, and packs recent work without waiting for more. */
  hurry(): void {
    this.#inbox?.reconsider();
    this.#isHurried = true;
    this.#isPlanStale = true;
    this.#isQuiet = false;
  }

  /** These bundles have just been stored, from this peer or another. */
  stored(ids: readonly string[]): void {
    if (!this.#peer) return;
    const [its, others] = [ids.filter((id) => this.#peerHolds.has(id)), ids.filter((id) => !this.#peerHolds.has(id))];
    if (this.#link.wantsVectors && its.length > 0) this.#step(() => this.#list(its));
    if (this.#station.isRelay && others.length > 0) this.#step(() => this.#offerCarried(others));
  }

  close(error?: Failure): Promise<VisitReport> {
    this.#link.close(error);
    return this.ended;
  }

  #step(work: () => Promise<void>): void {
    this.#stepsPending++;
    this.#steps = this.#steps
      .then(() => (this.#isOpen ? work() : undefined))
      .catch((error: unknown) => this.#link.close(error))
      .finally(() => this.#stepsPending--);
  }

  #greet(name: string): void {
    const peer = storable(name);
    this.#station.welcome(peer, this.#options.inbound);
    this.#peer = peer;
    this.#inbox = new Inbox(this.#station, this.#link, {
      peer,
      caller: this.#options.inbound ? this.#options.address : undefined,
    });
    this.#step(async () => {
      await this.#station.refuseIfBlocked(peer);
      await this.#retryParcels();
      if (this.#link.wantsVectors) await this.#list();
    });
  }

  #note(entries: VectorEntry[]): void {
    for (const { id } of entries) {
      this.#peerHolds.add(id);
      this.#outbox.confirm(id);
    }
    if (this.#peerHolds.size > MOST_LISTED)
      throw new Failure('router-malformed', `The peer lists more than ${MOST_LISTED} bundles.`);
    this.#inbox?.consider(entries);
  }

  /** Tells the peer that we hold these bundles, which is its receipt; or, with no ids, all that we hold. */
  async #list(ids?: readonly string[]): Promise<void> {
    const { store, clock } = this.#station.node;
    const blocked = await this.#station.blockedSources();
    const sendable = this.#station.isRelay ? await listSendable(store.read, clock.now(), ids) : [];
    const carried = new Map(
      sendable.filter(({ supplier }) => !blocked.has(supplier)).map((entry) => [entry.id, entry]),
    );
    const all = new Set([...carried.keys(), ...(ids ?? (await listLiveIds(store.read, clock.now())))]);
    this.#outbox.allow([...carried.keys()]);
    this.#link.announce([...all].map((id) => carried.get(id) ?? { id }));
  }

  async #retryParcels(): Promise<void> {
    const ids = (await forgetUntrustedParcels(this.#station.node)).filter((id) => this.#peerHolds.has(id));
    this.#inbox?.reconsider(ids.map((id) => ({ id, destination: destinationOf(PARCEL_SERVICE) })));
  }

  async #offerCarried(ids: readonly string[]): Promise<void> {
    await this.#outbox.offer(ids.filter((id) => !this.#peerHolds.has(id)).map((id) => ({ id, cargo: 'carried' })));
    this.#ticksSinceOffer = 0;
  }

  async #plan(): Promise<void> {
    const { node, isRelay, isReceiveOnly } = this.#station;
    const revision = await node.registry.revision();
    const began = performance.now();
    let dueAt = Number.POSITIVE_INFINITY;
    await this.#retryParcels();
    if (!isReceiveOnly) {
      if (isRelay && !this.#planned)
        await this.#offerCarried((await listSendable(node.store.read, node.clock.now())).map(({ id }) => id));
      const has = (id: string): boolean => this.#peerHolds.has(id) || this.#outbox.hasOffered(id);
      const router = {
        has,
        bundles: this.#peerHolds.size + this.#outbox.unconfirmed.size,
        clockSkew: this.#link.clockSkew,
      };
      const isHurried = this.#isHurried;
      this.#isHurried = false;
      const plan = await this.#station.inTurn('publishing', () => this.#publisher.plan(router, isHurried));
      await this.#outbox.offer(plan.outgoing);
      if (plan.outgoing.length > 0) this.#ticksSinceOffer = 0;
      this.#heldBack = plan.heldBack;
      dueAt = plan.dueAt;
    }
    const rest = ((performance.now() - began) * REST_PER_PLANNING) / this.#station.tickMs;
    this.#planned = { revision, dueAt, restUntilTick: this.#ticks + Math.min(rest, PATIENCE.beforeGivingUp) };
  }

  async #lookForChanges(): Promise<void> {
    const { registry, clock } = this.#station.node;
    this.#isLooking = true;
    const revision = await registry.revision();
    this.#isLooking = false;
    if (!this.#planned || (revision === this.#planned.revision && clock.uptime() < this.#planned.dueAt)) return;
    this.#isPlanStale = true;
    await this.#station.refuseIfBlocked(this.#peer);
  }

  #tick(): void {
    this.#ticks++;
    this.#ticksSinceOffer++;
    const inbox = this.#inbox;
    const link = this.#link;
    const isWaiting = (inbox?.requested.size ?? 0) + this.#outbox.unconfirmed.size > 0;
    link.tick(isWaiting);
    if (!inbox) {
      if (this.#ticks > PATIENCE.greeting)
        link.close(
          new Failure('router-unreachable', 'Nothing answers there. Check the cable or Wi-Fi, and the address.'),
        );
      return;
    }
    inbox.tick();
    const isStuck = Math.min(link.idleTicks, this.#ticksSinceOffer) >= PATIENCE.beforeGivingUp;
    const isReceiving = inbox.isBusy || (inbox.requested.size > 0 && !isStuck);
    const isRested = this.#isHurried || this.#ticks >= (this.#planned?.restUntilTick ?? 0);
    const mayPlan = link.hasListed && isRested && (!isReceiving || this.#ticks % PATIENCE.beforePublishing === 0);
    if (this.#isPlanStale && mayPlan && this.#stepsPending === 0) {
      this.#isPlanStale = false;
      this.#step(() => this.#plan());
    } else if (this.#stepsPending === 0 && !this.#isLooking && this.#ticks % LOOK_FOR_CHANGES_TICKS === 0) {
      this.#lookForChanges().catch((error: unknown) => link.close(error));
    }
    const isSending = (this.#outbox.isBusy || isWaiting) && !isStuck;
    this.#isQuiet =
      !this.#isPlanStale &&
      this.#stepsPending === 0 &&
      !isReceiving &&
      !isSending &&
      link.idleTicks > PATIENCE.moreVectors;
    if (this.#isQuiet) for (const listener of this.#quietListeners.splice(0)) listener();
  }

  async #finish(linkError: unknown): Promise<VisitReport> {
    this.#isOpen = false;
    this.#outbox.stop();
    let error = linkError;
    try {
      await this.#inbox?.finish();
    } catch (storeError) {
      error = storeError;
    }
    await this.#steps;
    if (!error && !this.#isQuiet)
      error = new Failure(
        'router-closed',
        this.#peer ? 'The link was cut before the exchange was over.' : 'The router hung up without a greeting.',
      );
    const { report } = this;
    const failure = error ? linkFailure(error) : report.failure;
    return {
      ...report,
      endedAt: this.#station.node.clock.now(),
      failure: failure && { code: failure.code, message: failure.message },
    };
  }
}
