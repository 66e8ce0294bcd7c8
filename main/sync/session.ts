import { oneAtATime } from '../../shared/one-at-a-time.ts';
import { MINUTE, SECOND } from '../../shared/time.ts';
import type { Node } from '../node/node.ts';
import { heldPhotos, photosStored } from '../photos/photo-store.ts';
import type { PeerRow } from '../store/migrations/006-sync.ts';
import { type Call, Calls } from './calls.ts';
import { packContacts, storeContacts } from './centres.ts';
import type { Channel, Wire } from './channel.ts';
import { type LogState, watchLog } from './log-watch.ts';
import { checkPeer } from './membership.ts';
import { checkHead, type Message, packFlags } from './message.ts';
import { unpackParcel } from './parcel.ts';
import { sourceOfPeer, updatePeer } from './peers.ts';
import { fetchPhotos, readPiece } from './photo-transfer.ts';
import { CALLS, STAGES, type Stage, stateNotice, unpackHashes } from './protocol.ts';
import { compareRanges, findDifferingRanges } from './ranges.ts';
import { Sender } from './sender.ts';
import { UnfinishedParcel } from './unfinished-parcel.ts';
import { Bell, pause } from './waiting.ts';
import { fetchWantedContent, packContent } from './wanted-content.ts';

/** How often a link that stays up compares fingerprints again, and asks again for what is still wanted. */
const REVIEW_MS = 5 * MINUTE;
/** Byte counts and the time of contact are not worth a write to disk for each parcel that comes in. */
const SAVE_COUNTS_MS = 10 * SECOND;

export interface SessionOptions {
  node: Node;
  /** Past its handshake. */
  channel: Channel;
  peer: PeerRow;
  /** The least time between two writes of the cursors. Losing the last costs an offer, and no more. */
  saveEveryMs?: number;
  /** Something that `Session` or the peer's row shows has changed. */
  onChange?(): void;
}

/** One connection to a peer. Both ends run the same steps: send, repair, fetch, then stay current. */
export class Session {
  /** Resolves when both sides hold what the other held at the start, and rejects if the link ends first. */
  readonly exchanged: Promise<void>;
  /** Resolves with the reason once the link has ended and its state is saved. */
  readonly ended: Promise<unknown>;
  /** Aborts when the link ends. */
  readonly signal: AbortSignal;
  readonly sender: Sender;
  readonly wire: Wire;
  /** Entries and photos stored, batches refused, and entries that the peer says are still to come. */
  readonly incoming = { received: 0, photos: 0, refused: 0, left: 0 };
  /** The peer's clock minus ours. Undefined until the peer has accepted us and spoken. */
  clockOffset?: number;

  readonly #options: SessionOptions;
  readonly #calls: Calls;
  readonly #unfinished: UnfinishedParcel;

  readonly #bells = { send: new Bell(), fetch: new Bell(), save: new Bell() };
  readonly #theirStages = new Set<Stage>();
  readonly #receiveInTurn = oneAtATime();
  readonly #saved = { bytesRead: 0, bytesWritten: 0 };
  #theirs = { photos: 0, textOnly: false };
  #log?: LogState;
  #lastPiece = '';
  #saveAt = 0;

  constructor(options: SessionOptions) {
    const { node, channel, peer } = options;
    this.#options = options;
    this.signal = channel.signal;
    this.wire = channel.wire;
    this.#calls = new Calls(channel);
    this.#unfinished = new UnfinishedParcel(node.registry, peer.fingerprint);
    this.signal.addEventListener('abort', () => this.#unfinished.keep(channel.cutShort()));
    this.sender = new Sender({
      db: node.store.read,
      calls: this.#calls,
      peer,
      checkPeer: () => this.#checkPeer(),
      onProgress: () => this.#saveSoon(),
    });
    this.#hearNotices();
    this.#answerCalls();
    this.#calls.listen();
    watchLog(node.registry, this.signal, {
      changed: (state) => this.#logChanged(state),
      failed: (error) => channel.close(error),
    });

    this.exchanged = this.#exchange();
    const loops = [this.exchanged.then(() => this.#keepFetching()), this.#keepSending(), this.#keepSaving()];
    this.ended = this.#finish(loops.map((loop) => loop.catch((error: unknown) => channel.close(error))));
  }

  /** Two links that end with the same value have gained nothing on each other. */
  get position(): string {
    const { cursors, resumedAt } = this.sender;
    return [...cursors, resumedAt, this.#unfinished.kept, this.#log?.head, this.#lastPiece].join(' ');
  }

  /** Learns from the peer when it last heard from each centre. */
  async askAboutCentres(): Promise<void> {
    await storeContacts(this.#options.node, (await this.#calls.ask(CALLS.centres, {})).body);
  }

  close(reason?: unknown): Promise<unknown> {
    this.#options.channel.close(reason);
    return this.ended;
  }

  async #exchange(): Promise<void> {
    await this.#tellState();
    await this.sender.send();
    await this.#meetAt('sent');
    await this.#repair();
    await this.#meetAt('repaired');
    await this.#fetch();
    await this.#meetAt('fetched');
  }

  /** Waits for the peer to finish the same step. */
  async #meetAt(stage: Stage): Promise<void> {
    this.#calls.tell(stage);
    if (!this.#theirStages.has(stage)) await this.#calls.expect(stage);
  }

  async #repair(): Promise<void> {
    const ranges = await findDifferingRanges(this.#options.node.store, this.#calls);
    if (ranges.length > 0) await this.sender.send(ranges);
    // The peer holds all that we do, so whatever it once refused has reached it since.
    else this.sender.refused.clear();
  }

  async #fetch(): Promise<void> {
    const { registry } = this.#options.node;
    await fetchWantedContent(registry.store.read, this.#calls, (parcel) => this.#receive(parcel));
    if (this.#isTextOnly) return;
    await fetchPhotos(registry, this.#calls, {
      beforePiece: (hash, offset) => this.#beforePiece(hash, offset),
      onFetched: () => {
        this.incoming.photos++;
        this.#bells.save.ring();
      },
    });
  }

  /** Records go before photos. */
  #beforePiece(hash: string, offset: number): Promise<void> {
    this.#lastPiece = `${hash} ${offset}`;
    return this.sender.idle();
  }

  async #keepSending(): Promise<void> {
    for (let toldPhotos: number | undefined; ; ) {
      await this.#bells.send.wait(REVIEW_MS, this.signal);
      await this.#checkPeer();
      await this.sender.send();
      const photos = this.#log?.photos;
      if (photos && photos !== toldPhotos && !this.#isTextOnly) await this.#tellState();
      toldPhotos = photos;
    }
  }

  async #keepFetching(): Promise<void> {
    for (let reviewAt = performance.now() + REVIEW_MS; ; ) {
      await this.#bells.fetch.wait(reviewAt - performance.now(), this.signal);
      this.signal.throwIfAborted();
      if (performance.now() >= reviewAt) {
        await this.#tellState();
        await this.#repair();
        reviewAt = performance.now() + REVIEW_MS;
      }
      await this.#fetch();
    }
  }

  async #keepSaving(): Promise<void> {
    for (;;) {
      await this.#bells.save.wait(MINUTE, this.signal);
      this.signal.throwIfAborted();
      if (performance.now() >= this.#saveAt) await this.#save();
      else this.#options.onChange?.();
      await pause(this.#options.saveEveryMs ?? SECOND, this.signal);
    }
  }

  async #finish(loops: Promise<void>[]): Promise<unknown> {
    await Promise.all(loops);
    await this.#calls.answered();
    // Cursors are only an optimisation, and the reason that the link ended matters more than a failure here.
    await this.#save().catch(() => undefined);
    return this.signal.reason;
  }

  #logChanged(state: LogState): void {
    if (this.#log && state.wants !== this.#log.wants) this.#bells.fetch.ring();
    this.#log = state;
    this.#bells.send.ring();
  }

  async #tellState(): Promise<void> {
    const { node, peer } = this.#options;
    const photos = await photosStored.read(node.store.read);
    this.#calls.tell('state', {
      now: node.clock.now(),
      ...(photos > 0 && { photos }),
      ...(peer.text_only === 1 && { textOnly: true }),
    });
  }

  #hearNotices(): void {
    for (const stage of STAGES) this.#calls.hear(stage, () => this.#theirStages.add(stage));
    this.#calls.hear('drained', () => {
      this.incoming.left = 0;
      this.#bells.save.ring();
    });
    this.#calls.hear('state', (notice) => {
      const { head } = checkHead(stateNotice, notice);
      if (head.photos !== this.#theirs.photos) this.#bells.fetch.ring();
      this.#theirs = head;
      this.clockOffset = head.now - this.#options.node.clock.now();
      this.#saveSoon();
    });
  }

  #answerCalls(): void {
    const { node } = this.#options;
    const db = node.store.read;
    const answer = <Ask, Answer extends object>(
      call: Call<Ask, Answer>,
      handler: (message: Message<Ask>) => Promise<{ head: NoInfer<Answer>; body?: Buffer }>,
    ): void => this.#calls.answer(call, (message) => this.#checkPeer().then(() => handler(message)));
    const withBody = (body: Buffer): { head: Record<string, never>; body: Buffer } => ({ head: {}, body });

    this.#calls.answer(CALLS.parcel, async ({ head, body }) => {
      const refused = await this.#receive(this.#unfinished.complete(head.skipped ?? 0, body));
      this.incoming.left = head.left;
      this.#bells.save.ring();
      return { head: { refused } };
    });
    answer(CALLS.offer, async ({ body }) => {
      const hashes = unpackHashes(body);
      const rows =
        hashes.length > 0 ? await db.selectFrom('batches').select('hash').where('hash', 'in', hashes).execute() : [];
      const held = new Set(rows.map(({ hash }) => hash));
      return { head: { begun: this.#unfinished.describe() }, body: packFlags(hashes.map((hash) => !held.has(hash))) };
    });
    answer(CALLS.ranges, async ({ head, body }) => withBody(await compareRanges(node.store, head.depth, body)));
    answer(CALLS.content, async ({ head }) => withBody(await packContent(db, head.batch, head.positions)));
    answer(CALLS.photos, async ({ body }) => {
      const hashes = unpackHashes(body);
      const held = await heldPhotos(db, this.#isTextOnly ? [] : hashes);
      return withBody(packFlags(hashes.map((hash) => held.has(hash))));
    });
    answer(CALLS.piece, async ({ head, body }) => {
      const [hash = ''] = unpackHashes(body);
      await this.#beforePiece(hash, head.offset);
      return readPiece(db, hash, head.offset);
    });
    answer(CALLS.centres, async () => withBody(await packContacts(node)));
  }

  /** Parcels are stored in the order they came, so a restriction lands before the records behind it. */
  #receive(parcel: Buffer): Promise<number[]> {
    const { node, peer } = this.#options;
    return this.#receiveInTurn(async () => {
      await checkPeer(node, peer.fingerprint);
      const batches = unpackParcel(parcel);
      const receipts = await node.registry.receive(batches, sourceOfPeer(peer.fingerprint));
      const refused = receipts.flatMap(({ outcome }, index) => (outcome === 'refused' ? [index] : []));
      this.incoming.refused += refused.length;
      for (const [index, { outcome }] of receipts.entries()) {
        if (outcome === 'stored') this.incoming.received += (batches[index] as { entries: unknown[] }).entries.length;
      }
      return refused;
    });
  }

  async #checkPeer(): Promise<void> {
    this.signal.throwIfAborted();
    await checkPeer(this.#options.node, this.#options.peer.fingerprint);
  }

  get #isTextOnly(): boolean {
    return this.#options.peer.text_only === 1 || this.#theirs.textOnly;
  }

  #saveSoon(): void {
    this.#saveAt = 0;
    this.#bells.save.ring();
  }

  async #save(): Promise<void> {
    this.#saveAt = performance.now() + SAVE_COUNTS_MS;
    const { node, peer, onChange } = this.#options;
    const { bytesRead, bytesWritten } = this.wire;
    await node.store.write((tx) =>
      updatePeer(tx, peer.fingerprint, (row) => ({
        sent_urgent: this.sender.cursors[0],
        sent_ordinary: this.sender.cursors[1],
        refused: JSON.stringify([...this.sender.refused]),
        bytes_sent: row.bytes_sent + bytesWritten - this.#saved.bytesWritten,
        bytes_received: row.bytes_received + bytesRead - this.#saved.bytesRead,
        ...(this.clockOffset !== undefined && { clock_offset: this.clockOffset, contact_at: node.clock.now() }),
      })),
    );
    Object.assign(this.#saved, { bytesRead, bytesWritten });
    onChange?.();
  }
}
