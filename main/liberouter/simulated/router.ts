import { randomBytes } from 'node:crypto';
import { connect, createServer, type Server, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseRouterAddress } from '../../../shared/router-address.ts';
import { listenOn } from '../link/sockets.ts';
import { TcpclConnection } from '../link/tcpcl-connection.ts';
import { LIFETIME_SECONDS } from '../services.ts';
import {
  type Bundle,
  CONTROL_DESTINATION,
  decodeBundle,
  destinationOf,
  encodeBundle,
  expiryOf,
  newHeader,
  serviceOf,
} from '../wire/bundle.ts';
import {
  CONTROL,
  type Control,
  controlBundle,
  decodeControls,
  LONGEST_STOCK_CONTROL,
  type SentControl,
  type VectorEntry,
} from '../wire/control.ts';
import { type BinaryItems, encodeItems } from '../wire/message.ts';
import { encodeSegments } from '../wire/tcpcl.ts';
import { ApiSession, type StoredMessage } from './api-server.ts';
import { SimulatedPeer } from './peer.ts';

const LOOPBACK = '127.0.0.1';
const MEETING_QUIET_STEPS = 15;

export interface SimulatedOptions {
  now?(): number;
  filesDir?: string;
  /** Called before each message is served. */
  beforeServing?(): void;
  /** The TCPCL port; a free one unless given. */
  port?: number;
}

/** Faults that a test can switch on. Those that a stock router always has are always on. */
export interface Faults {
  /** Cuts the link half-way through the next bundle once this many more have been served. */
  cutAfter?: number;
  /** After that cut, the peer's queue stays stuck until it sends a vector with a new id. */
  stallAfterCut?: boolean;
  /** Acknowledges what it is sent and stores none of it. */
  dropsMessages?: boolean;
  /** Lists these ids and never serves them. */
  withholds?: Set<string>;
}

interface Held extends StoredMessage {
  bytes: Buffer;
  entry: VectorEntry;
}

/** A Liberouter in memory, on loopback, that speaks the real protocol on both links and has the real one's faults. */
export class SimulatedRouter implements AsyncDisposable {
  readonly nodeId = `RSASHA256-${randomBytes(32).toString('hex').toUpperCase()}`;
  readonly eid = `dtn://${this.nodeId}`;
  readonly held = new Map<string, Held>();
  readonly faults: Faults = {};
  /** The id of each message that it has sent or been sent over TCPCL, repeats included. */
  readonly traffic = { served: [] as string[], received: [] as string[] };
  readonly peers = new Map<string, SimulatedPeer>();
  url = '';
  apiUrl = '';
  readonly #options: SimulatedOptions;
  readonly #now: () => number;
  readonly #servers: Server[] = [];
  readonly #sockets = new Set<Socket>();
  readonly #sessions = new Set<ApiSession>();
  readonly #idsByTag = new Map<string, string>();
  #isReachable = true;
  #movements = 0;

  private constructor(options: SimulatedOptions) {
    this.#options = options;
    this.#now = options.now ?? Date.now;
  }

  static async start(options: SimulatedOptions = {}): Promise<SimulatedRouter> {
    const router = new SimulatedRouter(options);
    router.url = `tcpcl://${LOOPBACK}:${await router.#serve(options.port ?? 0, (socket) => router.#link(socket))}`;
    router.apiUrl = `scampi://${LOOPBACK}:${await router.#serve(0, (socket) => router.#openSession(socket))}`;
    return router;
  }

  /** Publishes as an application on this router would, replacing any message with the same tag. Returns the id. */
  publish(service: string, items: BinaryItems, options: { appTag?: string; lifetime?: number } = {}): string {
    const header = newHeader(this.eid, destinationOf(service), this.#now(), options.lifetime ?? LIFETIME_SECONDS);
    const { appTag = header.id } = options;
    this.held.delete(this.#idsByTag.get(appTag) ?? '');
    this.#idsByTag.set(appTag, header.id);
    const bytes = encodeBundle(header, encodeItems(items));
    this.#accept(decodeBundle(bytes), bytes, appTag);
    return header.id;
  }

  /** Holds any bytes under a bundle's id, as a router with a damaged store would. */
  plant(entry: VectorEntry, bytes: Buffer): void {
    this.held.set(entry.id, {
      id: entry.id,
      service: undefined,
      appTag: entry.id,
      payload: Buffer.alloc(0),
      bytes,
      entry,
    });
  }

  /** Pulls the cable, or plugs it back in. */
  setReachable(isReachable: boolean): void {
    this.#isReachable = isReachable;
    if (!isReachable) for (const socket of this.#sockets) socket.destroy();
  }

  /** Dials another router or a listening node. The link lasts until the returned function is called. */
  dial(url: string): () => void {
    const { host, port } = parseRouterAddress(url);
    const socket = this.#track(connect(port, host));
    this.#link(socket);
    return () => socket.destroy();
  }

  /** Dials another router, and hangs up once nothing moves. */
  async meet(url: string): Promise<void> {
    const hangUp = this.dial(url);
    for (let seen = -1, quiet = 0; quiet < MEETING_QUIET_STEPS; await sleep(20)) {
      quiet = seen === this.#movements ? quiet + 1 : 0;
      seen = this.#movements;
    }
    hangUp();
  }

  async close(): Promise<void> {
    this.setReachable(false);
    await Promise.all(this.#servers.map((server) => new Promise((resolve) => server.close(resolve))));
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #serve(port: number, accept: (socket: Socket) => void): Promise<number> {
    const server = createServer((socket) => (this.#isReachable ? accept(this.#track(socket)) : socket.destroy()));
    this.#servers.push(server);
    return listenOn(server, port, LOOPBACK);
  }

  #track(socket: Socket): Socket {
    this.#sockets.add(socket);
    return socket.on('close', () => this.#sockets.delete(socket));
  }

  #openSession(socket: Socket): void {
    const host = {
      nodeId: this.nodeId,
      filesDir: this.#options.filesDir,
      stored: () => this.held.values(),
      publish: this.publish.bind(this),
    };
    const session: ApiSession = new ApiSession(socket, host, () => this.#sessions.delete(session));
    this.#sessions.add(session);
  }

  #link(socket: Socket): void {
    let peer = new SimulatedPeer('');
    let isTimeAcknowledged = false;
    const connection: TcpclConnection = new TcpclConnection(socket, this.eid, {
      contact: (eid) => {
        peer = this.peers.get(eid) ?? new SimulatedPeer(eid);
        this.peers.set(eid, peer);
        peer.attach(connection);
        peer.enqueue(this.#control({ type: CONTROL.identity, nodeId: this.nodeId }));
        peer.enqueue(
          this.#control({ type: CONTROL.vector, entries: Array.from(this.held.values(), ({ entry }) => entry) }),
        );
        const onAcknowledged = (): void => {
          isTimeAcknowledged = true;
        };
        peer.enqueue(this.#control({ type: CONTROL.time, timeMs: this.#now(), errorMs: 0 }), { onAcknowledged });
      },
      bundle: (bytes) => {
        const bundle = decodeBundle(bytes);
        if (bundle.destination !== CONTROL_DESTINATION) {
          this.traffic.received.push(bundle.id);
          this.#accept(bundle, bytes, bundle.id);
        } else if (bundle.payload.length <= LONGEST_STOCK_CONTROL) {
          for (const control of decodeControls(bundle.payload)) this.#obey(peer, control, isTimeAcknowledged);
        }
      },
      acknowledged: (length) => peer.acknowledged(length),
      moved: () => this.#movements++,
      closed: () => undefined,
    });
  }

  #obey(peer: SimulatedPeer, control: Control, isTimeAcknowledged: boolean): void {
    if (control.type === CONTROL.vector) {
      const fresh = control.entries.filter(({ id }) => !peer.offered.has(id));
      if (fresh.length === 0) return;
      for (const { id } of fresh) peer.offered.add(id);
      peer.isStalled = false;
      const requests = fresh.filter(({ id }) => !this.held.has(id)).map(({ id }) => ({ id, priority: 100 }));
      peer.enqueue(this.#control({ type: CONTROL.request, requests }));
    } else if (control.type === CONTROL.request) {
      // An early request sits in the queue until something restarts it. Routers get away with it among themselves.
      const isStock = peer.name.startsWith('dtn://RSASHA256-');
      const onAcknowledged = (): void => {
        peer.isStalled = true;
      };
      if (!isTimeAcknowledged && !isStock)
        peer.enqueue(this.#control({ type: CONTROL.request, requests: [] }), { onAcknowledged });
      for (const { id } of control.requests) {
        const held = this.held.get(id);
        if (!held || this.faults.withholds?.has(id)) continue;
        peer.enqueue(held.bytes, { beforeSending: (connection) => this.#mayServe(peer, held, connection) });
      }
    }
  }

  #mayServe(peer: SimulatedPeer, { id, bytes }: Held, { socket }: TcpclConnection): boolean {
    if (this.faults.cutAfter === undefined || this.faults.cutAfter-- > 0) {
      this.#options.beforeServing?.();
      this.traffic.served.push(id);
      return true;
    }
    this.faults.cutAfter = undefined;
    peer.isStalled = this.faults.stallAfterCut ?? false;
    socket.end(Buffer.concat(encodeSegments(bytes)).subarray(0, bytes.length / 2));
    return false;
  }

  #control(control: SentControl): Buffer {
    return controlBundle(this.eid, this.#now(), control);
  }

  #accept(bundle: Bundle, bytes: Buffer, appTag: string): void {
    const { id, source, destination, payload } = bundle;
    const expiryMs = expiryOf(bundle);
    if (this.held.has(id) || expiryMs <= this.#now() || this.faults.dropsMessages) return;
    const entry = { id, source, destination, payloadSize: payload.length, expiryMs };
    const held = { id, service: serviceOf(destination), appTag, payload, bytes, entry };
    this.held.set(id, held);
    for (const session of this.#sessions) session.deliver(held);
    for (const peer of this.peers.values()) peer.enqueue(this.#control({ type: CONTROL.vector, entries: [entry] }));
  }
}
