import type { Server, Socket } from 'node:net';
import { Failure, messageOf } from '../../../shared/failure.ts';
import { hasErrorCode } from '../../node/private-files.ts';

/** A peer that sends without reading would otherwise fill our memory with its acknowledgements. */
const MOST_UNSENT_BYTES = 64 * 1024 * 1024;

export function linkFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  if (hasErrorCode(error, 'ECONNREFUSED')) {
    return new Failure('router-refused', 'Nothing listens on that port. Check that the router is running.');
  }
  if (hasErrorCode(error, 'ENOTFOUND', 'EAI_AGAIN', 'EHOSTUNREACH', 'ENETUNREACH', 'EHOSTDOWN', 'ETIMEDOUT')) {
    return new Failure(
      'router-unreachable',
      'The router cannot be reached. Check the cable or Wi-Fi, and the address.',
    );
  }
  if (hasErrorCode(error, 'ECONNRESET', 'EPIPE')) return new Failure('router-closed', 'The link was cut.');
  return new Failure('router-failed', messageOf(error), { cause: error });
}

/** Feeds a socket to a parser, ends the link if the parser throws, and reports the end once. */
export function follow(socket: Socket, read: (chunk: Buffer) => void, closed: (error?: unknown) => void): void {
  let cause: unknown;
  socket.setNoDelay(true);
  socket.on('data', (chunk: Buffer) => {
    try {
      read(chunk);
      if (socket.writableLength > MOST_UNSENT_BYTES)
        throw new Failure('router-silent', 'The peer has stopped reading.');
    } catch (error) {
      socket.destroy(linkFailure(error));
    }
  });
  socket.on('error', (error) => {
    cause ??= error;
  });
  socket.on('end', () => socket.destroy());
  socket.on('close', () => closed(cause));
}

export function drained(socket: Socket): Promise<void> {
  if (!socket.writableNeedDrain || socket.destroyed) return Promise.resolve();
  return new Promise((resolve) => {
    const done = (): void => {
      socket.off('drain', done).off('close', done);
      resolve();
    };
    socket.on('drain', done).on('close', done);
  });
}

/** Resolves to the port. Without a host, listens on every address. */
export function listenOn(server: Server, port: number, host?: string): Promise<number> {
  return new Promise((resolve, reject) => {
    server.on('error', (error) => {
      const cause = hasErrorCode(error, 'EADDRINUSE') ? 'another program uses it' : messageOf(error);
      reject(new Failure('router-listen', `Routers cannot be accepted on port ${port}: ${cause}.`));
    });
    server.listen({ port, host }, () => resolve((server.address() as { port: number }).port));
  });
}
