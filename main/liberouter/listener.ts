import { createServer } from 'node:net';
import { listenOn } from './link/sockets.ts';
import type { Station } from './station.ts';

const MOST_CALLERS = 32;
export const MOST_LINKS_PER_CALLER = 8;

export interface Listener {
  port: number;
  /** Stops accepting. Links that are open go on. */
  close(): void;
}

/** Accepts TCPCL links from routers and other nodes. */
export async function listenForRouters(station: Station, port: number, host?: string): Promise<Listener> {
  const server = createServer((socket) => {
    const caller = socket.remoteAddress?.replace(/^::ffff:/, '');
    const callers = [...station.visits].map(({ report }) => report).filter(({ inbound }) => inbound);
    const isCrowded =
      callers.length >= MOST_CALLERS ||
      callers.filter(({ address }) => address === caller).length >= MOST_LINKS_PER_CALLER;
    if (!caller || isCrowded) socket.destroy();
    else station.answer(socket, caller);
  });
  return { port: await listenOn(server, port, host), close: () => void server.close() };
}
