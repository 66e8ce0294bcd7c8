import { Failure } from '../../../shared/failure.ts';
import type { Received, VisitReport } from '../../../shared/router-visit.ts';
import { NEVER } from '../../../shared/time.ts';
import type { Node } from '../../node/node.ts';
import { intake } from '../../registry/intake.ts';
import { MAX_QUARANTINED_INPUT, quarantine, type Unusable } from '../../registry/quarantine.ts';
import type { BundleBytesRow, BundleRow } from '../../store/migrations/002-router.ts';
import type { Transaction } from '../../store/store.ts';
import { damageMark } from '../bundle-store.ts';
import type { Arrival } from '../link/link.ts';
import { LIFETIME_SECONDS, PARCEL_SERVICE, PHONE_SERVICE } from '../services.ts';
import { serviceOf } from '../wire/bundle.ts';
import { withoutEchoes } from './echoes.ts';
import { storable } from './names.ts';
import { takeParcelBundle } from './parcel-bundle.ts';
import { type HeardRecord, readPhoneBundle } from './phone-bundle.ts';

const MOST_PROBLEMS_REPORTED = 20;

export interface Delivery {
  arrival: Arrival;
  source: string;
  peer: string;
  caller?: string;
  expiresAt: number;
}

export interface Tally {
  received: Received;
  problems: VisitReport['problems'];
}

function evidenceOf({ id, size, bundle }: Arrival): Unusable['content'] {
  if (!bundle) return { type: 'text', text: `Bundle ${id}, of ${size} bytes.` };
  return { type: 'bytes', base64: bundle.bytes.toString('base64', 0, MAX_QUARANTINED_INPUT) };
}

/** One batch of arrivals on its way into one transaction. */
class Consignment {
  readonly heard: (HeardRecord & { source: string; place: string })[] = [];
  readonly rows: BundleRow[] = [];
  readonly carried: BundleBytesRow[] = [];
  readonly unusable: Unusable[] = [];
  readonly #node: Node;
  readonly #isRelay: boolean;
  readonly #tally: Tally;

  constructor(node: Node, isRelay: boolean, tally: Tally) {
    this.#node = node;
    this.#isRelay = isRelay;
    this.#tally = tally;
  }

  async add({ arrival, source, peer, caller, expiresAt }: Delivery): Promise<void> {
    const { id, destination, size, bundle } = arrival;
    const now = this.#node.clock.now();
    const expires_at = Number.isFinite(expiresAt)
      ? Math.round(Math.min(expiresAt, NEVER))
      : now + LIFETIME_SECONDS * 1000;
    const service = storable(serviceOf(destination) ?? '');
    const row: BundleRow = {
      id,
      service,
      source,
      caller: caller ?? null,
      made_as: null,
      size,
      stored_at: now,
      expires_at,
      person_id: null,
      contents: null,
    };
    try {
      if (service === PHONE_SERVICE) this.#readPhones(arrival, row);
      else if (service === PARCEL_SERVICE) {
        if (!(await this.#takeParcel(arrival, row))) return;
      } else if (!bundle) arrival.items();
      if (this.#isRelay && bundle && service) {
        this.carried.push({
          id,
          origin: storable(arrival.source),
          destination: storable(destination),
          payload_size: bundle.payloadSize,
          bytes: bundle.bytes,
        });
      }
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.unusable.push({
        source,
        place: `bundle ${id}`,
        reason: storable(error.message, 1000),
        content: evidenceOf(arrival),
      });
      // Once the operator allows the folder, the next replay brings it in.
      if (error.code === 'router-file') return;
      if (!bundle) row.contents = damageMark(peer);
    }
    this.rows.push(row);
  }

  async save(tx: Transaction): Promise<void> {
    await tx.insertRows('bundles', this.rows, { key: ['id'], action: 'update' });
    await tx.insertRows('bundle_bytes', this.carried, { key: ['id'], action: 'ignore' });
    await quarantine(tx, this.#node.clock.now(), this.unusable);
  }

  #readPhones(arrival: Arrival, row: BundleRow): void {
    const { source } = row;
    const place = `bundle ${row.id}`;
    const { personId, heard, told, unusable } = readPhoneBundle(arrival.items(), arrival.createdAt);
    row.person_id = personId ?? null;
    row.contents = personId ? JSON.stringify(told) : null;
    for (const each of heard) this.heard.push({ ...each, source, place });
    for (const each of unusable)
      this.unusable.push({
        source,
        place: `${place}, ${each.place}`,
        reason: each.reason,
        content: { type: 'text', text: each.text },
      });
  }

  /** Returns whether the bundle is done with. */
  async #takeParcel(arrival: Arrival, row: BundleRow): Promise<boolean> {
    const { stored, refusals, contents, isWorthRetrying } = await takeParcelBundle(
      this.#node,
      arrival.items(),
      row.source,
    );
    row.contents = contents;
    this.#tally.received.parcels += stored === undefined ? 0 : 1;
    this.#tally.received.batches += stored ?? 0;
    const content = { type: 'text', text: `A parcel of ${arrival.size} bytes from ${row.source}.` } as const;
    for (const reason of refusals)
      this.unusable.push({ source: row.source, place: `bundle ${row.id}`, reason: storable(reason, 1000), content });
    return !isWorthRetrying;
  }
}

/** Stores the records of some bundles together with the fact that they have come. Returns the ids now held. */
export async function storeArrivals(
  node: Node,
  deliveries: readonly Delivery[],
  isRelay: boolean,
  tally: Tally,
): Promise<string[]> {
  const consignment = new Consignment(node, isRelay, tally);
  for (const delivery of deliveries) await consignment.add(delivery);
  const fresh = await withoutEchoes(node.registry, consignment.heard);

  const { received, problems } = tally;
  const refuse = (where: string, message: string): void => {
    received.refused++;
    if (problems.length < MOST_PROBLEMS_REPORTED) problems.push({ where, message });
  };
  if (fresh.length === 0) await node.store.write((tx) => consignment.save(tx));
  else {
    const outcomes = await intake(
      node.registry,
      fresh.map(({ record }) => record),
      {
        origin: 'phone',
        source: (index) => fresh[index]?.source ?? '',
        place: (index) => fresh[index]?.place ?? '',
        alongside: (tx) => consignment.save(tx),
      },
    );
    for (const [index, { record, place }] of fresh.entries()) {
      const outcome = outcomes[index];
      if (outcome?.result === 'refused') refuse(place, outcome.message ?? '');
      else if (outcome?.result !== 'unchanged') received['person' in record ? 'persons' : 'notes']++;
    }
  }
  for (const { place, reason } of consignment.unusable) refuse(place, reason);
  received.bundles += deliveries.length;
  return consignment.rows.map(({ id }) => id);
}
