import type { Cargo } from '../../shared/router-visit.ts';
import { listSendable, readSendable } from './bundle-store.ts';
import type { Link } from './link/link.ts';
import type { Outgoing } from './publishing/draft.ts';
import { OUR_SERVICES } from './services.ts';
import type { Station } from './station.ts';
import { serviceOf } from './wire/bundle.ts';

const READ_AT_ONCE = 32;

/** The bundles on their way to one peer. One counts as handed over only when the peer lists it. */
export class Outbox {
  readonly handedOver: Record<Cargo, number> = { news: 0, sought: 0, others: 0, parcels: 0, carried: 0 };
  readonly unconfirmed = new Map<string, Cargo>();
  /** Nothing else is ever served, so a bundle that has stopped being true cannot be asked for by its id. */
  readonly #offered = new Set<string>();
  readonly #pushed = new Set<string>();
  readonly #queue = new Set<string>();
  readonly #station: Station;
  readonly #link: Link;
  #isSending = false;

  constructor(station: Station, link: Link) {
    this.#station = station;
    this.#link = link;
  }

  get isBusy(): boolean {
    return this.#isSending;
  }

  hasOffered(id: string): boolean {
    return this.#offered.has(id);
  }

  /** For bundles that the peer has been told of and may ask for. */
  allow(ids: readonly string[]): void {
    for (const id of ids) this.#offered.add(id);
  }

  async offer(outgoing: readonly Outgoing[]): Promise<void> {
    const { node } = this.#station;
    const blocked = await this.#station.blockedSources();
    const listed = await listSendable(
      node.store.read,
      node.clock.now(),
      outgoing.map(({ id }) => id),
    );
    const entries = new Map(listed.filter(({ supplier }) => !blocked.has(supplier)).map((entry) => [entry.id, entry]));
    const untold = [];
    for (const { id, cargo } of outgoing) {
      const entry = entries.get(id);
      if (!entry) continue;
      // A peer that chooses for itself need not want other services, and a plain client confirms nothing.
      const isExpected =
        this.#link.confirms &&
        (this.#link.takesPushes || OUR_SERVICES.includes(serviceOf(entry.destination ?? '') ?? ''));
      if (isExpected) this.unconfirmed.set(id, cargo);
      if (!this.#link.takesPushes && !this.#offered.has(id)) untold.push(entry);
      if (this.#link.takesPushes && !this.#pushed.has(id)) this.#enqueue(id);
      this.#offered.add(id);
    }
    if (untold.length > 0) this.#link.announce(untold);
  }

  serve(ids: readonly string[]): void {
    for (const id of ids)
      if (this.#offered.has(id) && !(this.#link.takesPushes && this.#pushed.has(id))) this.#enqueue(id);
  }

  confirm(id: string): void {
    const cargo = this.unconfirmed.get(id);
    if (cargo) this.handedOver[cargo]++;
    this.unconfirmed.delete(id);
    this.#queue.delete(id);
  }

  stop(): void {
    this.#queue.clear();
  }

  #enqueue(id: string): void {
    this.#queue.add(id);
    this.#pushed.add(id);
    if (this.#isSending) return;
    this.#isSending = true;
    this.#send().catch((error: unknown) => this.#link.close(error));
  }

  async #send(): Promise<void> {
    const { store, clock } = this.#station.node;
    try {
      while (this.#queue.size > 0) {
        const ids = [...this.#queue.values().take(READ_AT_ONCE)];
        const bundles = await readSendable(store.read, clock.now(), ids);
        for (const id of ids) {
          const bytes = bundles.get(id);
          if (!bytes) this.unconfirmed.delete(id);
          if (this.#queue.delete(id) && bytes) await this.#link.send(bytes);
        }
      }
    } finally {
      this.#isSending = false;
    }
  }
}
