import { sql } from 'kysely';
import { oneAtATime } from '../../shared/one-at-a-time.ts';
import { lastBatchSeq, readBatches } from '../registry/log-reader.ts';
import type { PeerRow } from '../store/migrations/006-sync.ts';
import type { Database } from '../store/store.ts';
import {
  batchesPast,
  type Cursors,
  countUnsent,
  cursorsOf,
  ORDINARY,
  type Priority,
  refusedBy,
  URGENT,
  unsentBatches,
} from './backlog.ts';
import type { Calls } from './calls.ts';
import { unpackFlags } from './message.ts';
import { groupForParcels, packParcel, USUAL_PARCEL_SIZE } from './parcel.ts';
import { CALLS, MAX_LISTED, type ParcelStart, packHashes } from './protocol.ts';
import { LEAF_DEPTH } from './ranges.ts';
import { describeStart } from './unfinished-parcel.ts';

/** Enough to keep a long link full, and few enough that an urgent batch soon gets its turn. */
const PARCELS_IN_FLIGHT = 4;
const BYTES_IN_FLIGHT = 4 * 1024 * 1024;
const MAX_REMEMBERED_REFUSALS = 1000;
/** Offers and parcels start small and double, so that even a link that lasts seconds gets something stored. */
const FIRST_OFFER = 100;
const FIRST_PARCEL_SIZE = 10_000;

interface Listed {
  seq: number;
  hash: string;
  entry_count: number;
}

interface SenderOptions {
  db: Database;
  calls: Calls;
  peer: PeerRow;
  /** Throws once the peer is no longer trusted. */
  checkPeer(): Promise<void>;
  /** More is known of what the peer holds. Stepping over its own batches is no news. */
  onProgress(): void;
}

/** Brings one peer up to date with our log: it offers hashes, then sends the batches that the peer lacks. */
export class Sender {
  readonly cursors: Cursors;
  /** The `seq` of batches that the peer would not take. */
  readonly refused: Set<number>;
  /** Entries that the peer has taken on this link. */
  sent = 0;
  /** How far into a parcel this link took up after the last. */
  resumedAt = 0;
  readonly #options: SenderOptions;
  readonly #inTurn = oneAtATime();
  readonly #refusedOnThisLink = new Set<number>();
  #announcedMore = false;
  #offerSize = FIRST_OFFER;
  #parcelSize = FIRST_PARCEL_SIZE;
  /** The start of a parcel that the peer kept from the last link. */
  #begun?: ParcelStart;

  constructor(options: SenderOptions) {
    this.#options = options;
    this.cursors = cursorsOf(options.peer);
    this.refused = new Set(refusedBy(options.peer));
  }

  /** Sends what lies past the cursors or, for a repair, whatever is missing in these ranges, however old. */
  send(ranges?: string[]): Promise<void> {
    return this.#inTurn(async () => {
      // Read first, so that no record can overtake a restriction that was written before it.
      const head = await lastBatchSeq(this.#options.db);
      await this.#sendPriority(URGENT, head);
      if (ranges) await this.#sendPriority(URGENT, head, ranges);
      await this.#sendPriority(ORDINARY, head);
      if (ranges) await this.#sendPriority(ORDINARY, head, ranges);
      // What was announced as still to come included batches that the peer turned out to have.
      if (this.#announcedMore) this.#options.calls.tell('drained');
      this.#announcedMore = false;
    });
  }

  /** Resolves when the records under way have gone. Photos wait for this. */
  idle(): Promise<void> {
    return this.#inTurn(async () => undefined);
  }

  async #sendPriority(priority: Priority, head: number, ranges?: string[]): Promise<void> {
    const { db, peer, calls, checkPeer } = this.#options;
    let after = ranges ? 0 : this.cursors[priority];
    while (after < head) {
      const candidates = ranges
        ? batchesPast(db, priority, after).where(sql`substr(hash, 1, ${sql.lit(LEAF_DEPTH)})`, 'in', ranges)
        : unsentBatches(db, peer.fingerprint, priority, after);
      const page = await candidates
        .where('seq', '<=', head)
        .select(['seq', 'hash', 'entry_count'])
        .orderBy('seq')
        .limit(this.#offerSize)
        .execute();
      after = page[this.#offerSize - 1]?.seq ?? head;
      if (page.length === this.#offerSize) this.#offerSize = Math.min(2 * this.#offerSize, MAX_LISTED);
      if (page.length > 0) {
        await checkPeer();
        const answer = await calls.ask(CALLS.offer, {}, packHashes(page.map(({ hash }) => hash)));
        const lacks = unpackFlags(answer.body, page.length);
        this.#begun = answer.head.begun;
        for (const { seq } of page) if (!this.#refusedOnThisLink.has(seq)) this.refused.delete(seq);
        await this.#deliver(
          priority,
          page.filter(({ seq }, index) => lacks[index] && !this.#refusedOnThisLink.has(seq)),
        );
      }
      this.cursors[priority] = Math.max(this.cursors[priority], after);
      if (page.length > 0) this.#options.onProgress();
    }
  }

  async #deliver(priority: Priority, missing: Listed[]): Promise<void> {
    const { db, peer, calls, checkPeer } = this.#options;
    if (!missing[0]) return;
    // In a repair this moves back: the peer never had, or has lost, what the cursor claimed.
    this.#moveCursor(priority, missing[0].seq - 1);
    let left = Math.max(entriesIn(missing), await countUnsent(db, peer.fingerprint, this.cursors));
    const inFlight: { bytes: number; stored: Promise<void> }[] = [];

    for await (const batches of groupForParcels(
      readBatches(db, { seqs: missing.map(({ seq }) => seq) }),
      () => this.#parcelSize,
    )) {
      const parcel = await packParcel(batches);
      this.#parcelSize = Math.min(2 * this.#parcelSize, USUAL_PARCEL_SIZE);
      const isFull = (): boolean =>
        inFlight.length >= PARCELS_IN_FLIGHT ||
        inFlight.reduce((sum, { bytes }) => sum + bytes, parcel.length) > BYTES_IN_FLIGHT;
      while (inFlight.length > 0 && isFull()) await inFlight.shift()?.stored;
      if (priority === ORDINARY) await this.#sendPriority(URGENT, await lastBatchSeq(db));
      await checkPeer();
      left -= batches.reduce((sum, batch) => sum + batch.entries.length, 0);
      this.#announcedMore = left > 0;
      const skipped = this.#claimStartOf(parcel);
      const stored = calls.ask(CALLS.parcel, { left, skipped }, parcel.subarray(skipped)).then(({ head }) => {
        for (const [index, { seq, entries }] of batches.entries()) {
          if (head.refused.includes(index)) this.#noteRefusal(seq);
          else this.sent += entries.length;
          this.#moveCursor(priority, seq);
        }
      });
      // It is awaited in its turn. Until then a cut must not count as an unhandled rejection.
      stored.catch(() => undefined);
      inFlight.push({ bytes: parcel.length, stored });
    }
    for (const { stored } of inFlight) await stored;
  }

  /** How many of the parcel's first bytes the peer already holds. */
  #claimStartOf(parcel: Buffer): number | undefined {
    const begun = this.#begun;
    if (!begun || describeStart(parcel.subarray(0, begun.length)).hash !== begun.hash) return undefined;
    this.#begun = undefined;
    this.resumedAt = begun.length;
    return begun.length;
  }

  #noteRefusal(seq: number): void {
    if (this.refused.size >= MAX_REMEMBERED_REFUSALS) return;
    this.refused.add(seq);
    this.#refusedOnThisLink.add(seq);
  }

  #moveCursor(priority: Priority, seq: number): void {
    this.cursors[priority] = seq;
    this.#options.onProgress();
  }
}

function entriesIn(batches: Listed[]): number {
  return batches.reduce((sum, batch) => sum + batch.entry_count, 0);
}
