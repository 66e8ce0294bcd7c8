import { MessageChannel, type MessagePort, Worker } from 'node:worker_threads';
import { Failure } from '../../../shared/failure.ts';
import { siblingModule } from '../../node/plugins.ts';
import type { Connection, TcpclEvents } from './tcpcl-connection.ts';

/** Handed to the thread, and not yet to the socket. */
const MOST_UNSENT_BYTES = 1024 * 1024;

export interface Dial {
  host: string;
  port: number;
  eid: string;
  largestBundle: number;
}

export type ToThread =
  | { kind: 'send'; bytes: Uint8Array }
  | { kind: 'taken'; length: number }
  | { kind: 'pause'; isPaused: boolean }
  | { kind: 'close' };

export type FromThread =
  | { kind: 'contact'; peer: string }
  | { kind: 'bundle'; bytes: Uint8Array<ArrayBuffer> }
  | { kind: 'oversized'; bytes: Uint8Array<ArrayBuffer>; length: number }
  | { kind: 'moved' }
  | { kind: 'sent'; length: number }
  | { kind: 'closed'; failure?: { code: string; message: string } };

let thread: Worker | undefined;

/** One thread serves every link. If it dies, its channels close, which ends those links; the next dial starts another. */
function sharedThread(): Worker {
  if (thread) return thread;
  thread = new Worker(siblingModule(import.meta.url, 'connection-thread'));
  thread.on('error', (error) => process.emitWarning(error as Error));
  thread.on('exit', () => {
    thread = undefined;
  });
  thread.unref();
  return thread;
}

/**
 * A dialled connection whose socket lives on another thread. A router sends nothing until its last bundle is
 * acknowledged, so acknowledging from here would stop the transfer each time records are being signed and stored.
 */
export class ThreadedConnection implements Connection {
  readonly #channel: MessagePort;
  readonly #events: TcpclEvents;
  #unsentBytes = 0;
  #senders: (() => void)[] = [];
  #cause: unknown;
  #isBroken = false;

  constructor(dial: Dial, events: TcpclEvents) {
    this.#events = events;
    const { port1, port2 } = new MessageChannel();
    this.#channel = port1;
    port1.on('message', (batch: FromThread[]) => this.#take(batch));
    port1.on('close', () => {
      this.#unsentBytes = Number.NEGATIVE_INFINITY;
      this.#releaseSenders();
      events.closed(this.#cause);
    });
    sharedThread().postMessage({ dial, channel: port2 }, [port2]);
  }

  send(bundle: Buffer): Promise<void> {
    this.#unsentBytes += bundle.length;
    this.#tell({ kind: 'send', bytes: new Uint8Array(bundle) });
    return this.#unsentBytes < MOST_UNSENT_BYTES
      ? Promise.resolve()
      : new Promise((resolve) => this.#senders.push(resolve));
  }

  setPaused(isPaused: boolean): void {
    this.#tell({ kind: 'pause', isPaused });
  }

  close(failure?: Failure): void {
    this.#cause ??= failure;
    this.#tell({ kind: 'close' });
  }

  #tell(command: ToThread): void {
    this.#channel.postMessage(command);
  }

  #releaseSenders(): void {
    if (this.#unsentBytes < MOST_UNSENT_BYTES) for (const resolve of this.#senders.splice(0)) resolve();
  }

  #take(batch: FromThread[]): void {
    let length = 0;
    for (const event of batch) {
      if (event.kind === 'bundle') length += event.bytes.length;
      try {
        if (!this.#isBroken || event.kind === 'closed') this.#dispatch(event);
      } catch (error) {
        this.#isBroken = true;
        this.#cause ??= error;
        this.close();
      }
    }
    if (length > 0) this.#tell({ kind: 'taken', length });
  }

  #dispatch(event: FromThread): void {
    if (event.kind === 'contact') this.#events.contact(event.peer);
    else if (event.kind === 'bundle') this.#events.bundle(Buffer.from(event.bytes.buffer));
    else if (event.kind === 'oversized') this.#events.oversized?.(Buffer.from(event.bytes.buffer), event.length);
    else if (event.kind === 'moved') this.#events.moved?.();
    else if (event.kind === 'sent') {
      this.#unsentBytes -= event.length;
      this.#releaseSenders();
    } else {
      this.#cause ??= event.failure && new Failure(event.failure.code, event.failure.message);
      this.#channel.close();
    }
  }
}
