import type { Socket } from 'node:net';
import { Failure } from '../../../shared/failure.ts';
import { encodeAcknowledgement, encodeContact, encodeSegments, KEEPALIVE, TcpclParser } from '../wire/tcpcl.ts';
import { drained, follow } from './sockets.ts';

const KEEPALIVE_MS = 2000;
/** Routers send a keepalive every 8 seconds; this is 20. */
const SILENT_PERIODS = 10;

export interface TcpclEvents {
  contact(eid: string): void;
  bundle(bytes: Buffer): void;
  oversized?(start: Buffer, length: number): void;
  acknowledged?(length: number): void;
  /** Part of a bundle, or an acknowledgement, came. */
  moved?(): void;
  closed(error?: unknown): void;
}

export interface Connection {
  /** Resolves when it can take another. */
  send(bundle: Buffer): Promise<void>;
  setPaused(isPaused: boolean): void;
  close(failure?: Failure): void;
}

/** Whole bundles over one socket: the contact header, segments, acknowledgements and keepalives. */
export class TcpclConnection implements Connection {
  readonly socket: Socket;

  constructor(socket: Socket, eid: string, events: TcpclEvents, largestBundle?: number) {
    this.socket = socket;
    const acknowledgements: Buffer[] = [];
    const acknowledge = (): void => {
      if (acknowledgements.length > 0) socket.write(Buffer.concat(acknowledgements.splice(0)));
    };
    const parser = new TcpclParser(
      {
        contact: (contact) => events.contact(contact.eid),
        segment: (received, isLast) => {
          acknowledgements.push(encodeAcknowledgement(received));
          // The router sends nothing more until this arrives, so it leaves before the bundle is looked at.
          if (isLast) acknowledge();
          events.moved?.();
        },
        bundle: (bytes) => events.bundle(bytes),
        oversized: (start, length) => events.oversized?.(start, length),
        acknowledgement: (length) => {
          events.moved?.();
          events.acknowledged?.(length);
        },
      },
      largestBundle,
    );

    let silentPeriods = 0;
    const keepalive = setInterval(() => {
      if (socket.isPaused() || ++silentPeriods <= SILENT_PERIODS) socket.write(KEEPALIVE);
      else socket.destroy(new Failure('router-silent', 'The router fell silent. The cable may have been pulled.'));
    }, KEEPALIVE_MS);
    const read = (chunk: Buffer): void => {
      silentPeriods = 0;
      parser.push(chunk);
      acknowledge();
    };
    follow(socket, read, (error) => {
      clearInterval(keepalive);
      events.closed(error);
    });
    socket.write(encodeContact(eid));
  }

  write(bundle: Buffer): void {
    if (!this.socket.destroyed) this.socket.write(Buffer.concat(encodeSegments(bundle)));
  }

  send(bundle: Buffer): Promise<void> {
    this.write(bundle);
    return drained(this.socket);
  }

  setPaused(isPaused: boolean): void {
    if (isPaused) this.socket.pause();
    else this.socket.resume();
  }

  close(failure?: Failure): void {
    this.socket.destroy(failure);
  }
}
