import type { Cargo } from '../../../shared/router-visit.ts';
import type { Node } from '../../node/node.ts';
import type { BundleBytesRow, BundleRow } from '../../store/migrations/002-router.ts';
import { LIFETIME_SECONDS } from '../services.ts';
import { destinationOf, encodeBundle, newHeader } from '../wire/bundle.ts';
import { type BinaryItems, encodeItems } from '../wire/message.ts';

/** What publishing knows of the router at the other end. */
export interface RouterView {
  /** Whether it holds this bundle, or is about to be given it. */
  has(id: string): boolean;
  bundles: number;
  clockSkew: number;
}

export interface Outgoing {
  id: string;
  cargo: Cargo;
}

type Label = Pick<BundleRow, 'person_id'> & { service: string; cargo: Exclude<Cargo, 'carried'>; contents: unknown };

/** The bundles chosen for one router. New ones are stored before they are sent, so that a retry sends the same bytes. */
export class Draft {
  readonly outgoing: Outgoing[] = [];
  readonly #rows: BundleRow[] = [];
  readonly #bytes: BundleBytesRow[] = [];
  readonly #node: Node;
  readonly #eid: string;
  readonly #clockSkew: number;

  constructor(node: Node, eid: string, clockSkew: number) {
    this.#node = node;
    this.#eid = eid;
    this.#clockSkew = clockSkew;
  }

  make({ service, cargo, person_id, contents }: Label, items: BinaryItems): void {
    const now = this.#node.clock.now();
    // A router drops what has expired by its own clock, and does not mind a date in the future.
    const header = newHeader(this.#eid, destinationOf(service), now + Math.max(0, this.#clockSkew), LIFETIME_SECONDS);
    const { id, source, destination } = header;
    const payload = encodeItems(items);
    const bytes = encodeBundle(header, payload);
    const times = { stored_at: now, expires_at: now + LIFETIME_SECONDS * 1000 };
    this.#rows.push({
      id,
      service,
      source,
      caller: null,
      made_as: cargo,
      size: bytes.length,
      ...times,
      person_id,
      contents: JSON.stringify(contents),
    });
    this.#bytes.push({ id, origin: source, destination, payload_size: payload.length, bytes });
    this.outgoing.push({ id, cargo });
  }

  async save(): Promise<void> {
    if (this.#rows.length === 0) return;
    await this.#node.store.write(async (tx) => {
      await tx.insertRows('bundles', this.#rows);
      await tx.insertRows('bundle_bytes', this.#bytes);
    });
  }
}
