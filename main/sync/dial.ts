import { connect, isIP, type Socket } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { WebSocket } from 'ws';
import { Failure } from '../../shared/failure.ts';
import { Channel, finished, MAX_FRAME_BYTES, PATIENCE, type Patience } from './channel.ts';
import { SYNC_PATH } from './key-exchange.ts';

export interface DialOptions {
  /** Ends the attempt, or the link that it led to. */
  signal?: AbortSignal;
  patience?: Patience;
}

/** Opens a channel to a server. It proves nothing about who answered: the handshake does. */
export function dial(serverUrl: string, { signal, patience = PATIENCE }: DialOptions): Promise<Channel> {
  if (signal?.aborted) return Promise.reject(finished());
  const url = new URL(serverUrl);
  const secure = url.protocol === 'https:';
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const wire = connect({ host, port: Number(url.port || (secure ? 443 : 80)), noDelay: true });
  const socket = new WebSocket(serverUrl.replace(/^http/, 'ws') + SYNC_PATH, {
    maxPayload: MAX_FRAME_BYTES,
    perMessageDeflate: false,
    createConnection: () => (secure ? wrapInTls(wire, host) : wire),
  });

  return new Promise((resolve, reject) => {
    let channel: Channel | undefined;
    const giveUp = (failure: Failure): void => {
      if (channel) channel.close(failure);
      else {
        reject(failure);
        socket.terminate();
        wire.destroy();
      }
    };
    const stop = (): void => giveUp(finished());
    const deadline = setTimeout(
      () => giveUp(unreachable(serverUrl, 'it did not answer in time')),
      patience.handshakeMs,
    );
    signal?.addEventListener('abort', stop);
    socket.once('close', () => {
      clearTimeout(deadline);
      signal?.removeEventListener('abort', stop);
    });
    socket.on('error', (error) => channel ?? giveUp(unreachable(serverUrl, causeOf(error))));
    socket.once('open', () => {
      clearTimeout(deadline);
      channel = new Channel(socket, wire, patience);
      resolve(channel);
    });
  });
}

/**
 * The TLS certificate is not what identifies the server: it may be a proxy's, and checking it needs a right clock.
 * The handshake inside does, against the key that the invitation named, and encrypts all that follows under keys of its own.
 */
function wrapInTls(socket: Socket, host: string): Socket {
  return connectTls({
    socket,
    servername: isIP(host) ? undefined : host,
    rejectUnauthorized: false,
    ecdhCurve: 'X25519:P-256:P-384',
  });
}

const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'nothing is listening there',
  ENOTFOUND: 'its name was not found',
  EAI_AGAIN: 'its name could not be looked up',
  ENETUNREACH: 'there is no network',
  ECONNRESET: 'the connection was cut',
};

function causeOf(error: NodeJS.ErrnoException): string {
  const code = error.code ?? '';
  if (/^(ERR_SSL|EPROTO)/.test(code)) return 'it does not speak TLS';
  return CAUSES[code] ?? (error.message || code);
}

function unreachable(url: string, cause: string): Failure {
  return new Failure('server-unreachable', `The server at ${url} cannot be reached: ${cause}.`);
}
