import type { TcpclConnection } from '../link/tcpcl-connection.ts';

/** What a stock router keeps for each peer name: a queue that outlives the link, sent one bundle at a time. */
export class SimulatedPeer {
  readonly name: string;
  /** Ids that this name has offered. A second offer is never answered. */
  readonly offered = new Set<string>();
  connection: TcpclConnection | undefined;
  isStalled = false;
  #queue: Queued[] = [];
  #next = 0;
  #inFlight: Queued | undefined;

  constructor(name: string) {
    this.name = name;
  }

  enqueue(bytes: Buffer, hooks: Omit<Queued, 'bytes'> = {}): void {
    this.#queue.push({ bytes, ...hooks });
    this.pump();
  }

  attach(connection: TcpclConnection): void {
    this.connection = connection;
    this.#inFlight = undefined;
  }

  acknowledged(length: number): void {
    const sent = this.#inFlight;
    if (sent?.bytes.length !== length) return;
    this.#inFlight = undefined;
    sent.onAcknowledged?.();
    this.pump();
  }

  pump(): void {
    const queued = this.#queue[this.#next];
    if (!queued || this.#inFlight || this.isStalled || !this.connection || this.connection.socket.destroyed) return;
    if (++this.#next === this.#queue.length) {
      this.#queue = [];
      this.#next = 0;
    }
    this.#inFlight = queued;
    if (queued.beforeSending?.(this.connection) !== false) this.connection.write(queued.bytes);
  }
}

interface Queued {
  bytes: Buffer;
  /** Returns false to keep the bundle from being sent. */
  beforeSending?(connection: TcpclConnection): boolean;
  onAcknowledged?(): void;
}
