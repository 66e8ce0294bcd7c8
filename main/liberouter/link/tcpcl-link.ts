import { hash, randomBytes } from 'node:crypto';
import { chunksOf } from '../../../shared/collections.ts';
import { Failure } from '../../../shared/failure.ts';
import {
  type Bundle,
  type BundleHeader,
  CONTROL_DESTINATION,
  creationOf,
  decodeBundle,
  expiryOf,
  salvageHeader,
} from '../wire/bundle.ts';
import {
  CONTROL,
  type Control,
  controlBundle,
  decodeControls,
  type SentControl,
  splitVector,
  type VectorEntry,
} from '../wire/control.ts';
import { decodeItems } from '../wire/message.ts';
import { LARGEST_BUNDLE, LARGEST_VECTOR } from '../wire/tcpcl.ts';
import { type Arrival, type Link, type LinkEvents, PATIENCE } from './link.ts';
import { linkFailure } from './sockets.ts';
import type { Connection, TcpclEvents } from './tcpcl-connection.ts';

/** Our own nodes know each other by this start of their names. */
export const OWN_NAME_PREFIX = 'dtn://people-finder-';

/** At 21 bytes each, well under the size of control message that a stock router reads. */
const IDS_PER_REQUEST = 20_000;
const REQUEST_PRIORITY = 100;

function tooLarge(length: number): Failure {
  return new Failure('router-malformed', `bundle: its ${length} bytes are more than the limit of ${LARGEST_BUNDLE}`);
}

export interface TcpclOptions {
  eid: string;
  inbound: boolean;
  now(): number;
  connect(events: TcpclEvents, largestBundle: number): Connection;
}

/**
 * SCAMPI's exchange of vectors and requests. Towards a stock router it pulls and pushes, because a push is the only
 * offer that always works there. Between two of our own nodes both sides list and pull, so nothing crosses twice.
 */
export class TcpclLink implements Link {
  clockSkew = 0;
  idleTicks = 0;
  readonly #connection: Connection;
  readonly #events: LinkEvents;
  readonly #options: TcpclOptions;
  #peer = '';
  #ticksSinceContact = 0;
  #hasTime = false;
  #hasVector = false;
  #hasFullVector = false;
  #hasListed = false;
  #nudgeId: string | undefined;
  /** The answer to a nudge is itself traffic, so only a bundle or a vector earns another. */
  #mayNudge = true;

  constructor(options: TcpclOptions, events: LinkEvents) {
    this.#events = events;
    this.#options = options;
    this.#connection = options.connect(
      {
        contact: (eid) => this.#greet(eid),
        bundle: (bytes) => this.#read(bytes),
        oversized: (start, length) => this.#unreadable(start, length, tooLarge(length)),
        moved: () => {
          this.idleTicks = 0;
        },
        closed: (error) => events.closed(error),
      },
      options.inbound ? LARGEST_BUNDLE : LARGEST_VECTOR,
    );
  }

  get #isOurs(): boolean {
    return this.#peer.startsWith(OWN_NAME_PREFIX);
  }

  /** A request that reaches a router before its time message is acknowledged can sit unserved. */
  get isReady(): boolean {
    return this.#hasTime || this.#ticksSinceContact >= PATIENCE.time;
  }

  get hasListed(): boolean {
    return this.#hasListed;
  }

  get takesPushes(): boolean {
    return this.confirms && !this.#isOurs;
  }

  get confirms(): boolean {
    return this.#hasTime || !this.#options.inbound;
  }

  get wantsVectors(): boolean {
    return this.#isOurs || this.#options.inbound;
  }

  tick(isWaiting: boolean): void {
    this.idleTicks++;
    if (!this.#peer) return;
    this.#ticksSinceContact++;
    this.#hasListed ||= this.#seemsListed();
    if (this.idleTicks === PATIENCE.beforeNudge && this.#mayNudge && (isWaiting || !this.#hasListed)) this.#nudge();
    if (this.idleTicks >= PATIENCE.beforeGivingUp && !this.#hasListed) {
      this.close(new Failure('router-stalled', 'The router answered, but never said what it holds.'));
    }
  }

  /** Our nodes list without a destination what they have taken in but do not carry. */
  serves(entry: VectorEntry): boolean {
    return !this.#isOurs || entry.destination !== undefined;
  }

  request(ids: readonly string[]): void {
    for (const chunk of chunksOf(ids, IDS_PER_REQUEST)) {
      this.idleTicks = 0;
      this.#mayNudge = true;
      this.#control({ type: CONTROL.request, requests: chunk.map((id) => ({ id, priority: REQUEST_PRIORITY })) });
    }
  }

  announce(entries: readonly VectorEntry[]): void {
    const told = this.#isOurs ? entries : entries.filter((entry) => entry.destination !== undefined);
    for (const vector of splitVector(told)) this.#control({ type: CONTROL.vector, entries: vector });
  }

  send(bundle: Buffer): Promise<void> {
    return this.#connection.send(bundle);
  }

  setPaused(isPaused: boolean): void {
    this.#connection.setPaused(isPaused);
  }

  close(error?: unknown): void {
    this.#connection.close(error === undefined ? undefined : linkFailure(error));
  }

  #seemsListed(): boolean {
    if (!this.isReady) return false;
    // A plain client that dials in lists nothing.
    if (!this.#hasVector) return this.#options.inbound && !this.#hasTime;
    if (this.#hasFullVector)
      return this.idleTicks >= PATIENCE.moreVectors || this.#ticksSinceContact > PATIENCE.beforeNudge;
    // One-entry vectors may be left over from an earlier link, with the full one stuck behind them.
    if (!this.#nudgeId) this.#nudge();
    return this.#ticksSinceContact > 2 * PATIENCE.beforeNudge;
  }

  /** A vector with an id that the router has never seen restarts its stalled queue. */
  #nudge(): void {
    this.#mayNudge = false;
    this.#nudgeId = randomBytes(20).toString('hex').toUpperCase();
    this.#control({ type: CONTROL.vector, entries: [{ id: this.#nudgeId }] });
  }

  #control(control: SentControl): void {
    void this.#connection.send(controlBundle(this.#options.eid, this.#options.now(), control));
  }

  #greet(eid: string): void {
    this.#peer = eid || 'dtn:none';
    this.idleTicks = 0;
    if (this.wantsVectors) {
      this.#control({ type: CONTROL.identity, nodeId: this.#options.eid.replace('dtn://', '') });
      this.#control({ type: CONTROL.time, timeMs: this.#options.now(), errorMs: 0 });
    }
    this.#events.greeted(this.#peer);
  }

  #read(bytes: Buffer): void {
    let bundle: Bundle;
    let controls: Control[] | undefined;
    try {
      bundle = decodeBundle(bytes);
      if (bundle.destination === CONTROL_DESTINATION) controls = decodeControls(bundle.payload);
      else if (bytes.length > LARGEST_BUNDLE) throw tooLarge(bytes.length);
    } catch (error) {
      this.#unreadable(bytes, bytes.length, error);
      return;
    }
    for (const control of controls ?? []) this.#obey(control);
    if (controls) return;
    this.#mayNudge = true;
    const { payload } = bundle;
    const whole = { bytes, payloadSize: payload.length };
    this.#events.arrived({ ...this.#describe(bundle, bytes.length), bundle: whole, items: () => decodeItems(payload) });
  }

  #obey(control: Control): void {
    if (control.type === CONTROL.time) {
      this.#hasTime = true;
      this.clockSkew = control.timeMs - this.#options.now();
    } else if (control.type === CONTROL.vector) {
      this.#hasVector = true;
      this.#mayNudge = true;
      this.#hasFullVector ||= control.entries.length !== 1 || this.#isOurs;
      this.#events.listed(control.entries);
    } else if (control.type === CONTROL.request) {
      const ids = control.requests.map(({ id }) => id);
      // The answer to a nudge queues behind whatever was stuck.
      this.#hasFullVector ||= this.#hasVector && ids.includes(this.#nudgeId ?? '');
      this.#events.requested(ids);
    }
  }

  #describe(header: BundleHeader, size: number): Omit<Arrival, 'items'> {
    const { id, source, destination } = header;
    return { id, source, destination, size, createdAt: creationOf(header), expiresAt: expiryOf(header) };
  }

  #unreadable(start: Buffer, size: number, error: unknown): void {
    const header = salvageHeader(start);
    const now = this.#options.now();
    const described =
      header && header.destination !== CONTROL_DESTINATION
        ? this.#describe(header, size)
        : {
            id: hash('sha1', start).toUpperCase(),
            source: this.#peer,
            destination: '',
            size,
            createdAt: now,
            expiresAt: Number.POSITIVE_INFINITY,
          };
    this.#events.arrived({
      ...described,
      items: () => {
        throw error;
      },
    });
  }
}
