import { Failure } from '../../shared/failure.ts';
import type { Node } from '../node/node.ts';
import { exchangeWith } from './connect.ts';
import type { DialOptions } from './dial.ts';
import type { ServerRow } from './peers.ts';
import type { Session } from './session.ts';

const FRUITLESS_ATTEMPTS = 3;
const MOST_SESSIONS = 1000;
const WORTH_RETRYING = new Set(['link-cut', 'link-damaged']);

export interface SyncReport {
  url: string;
  /** In entries. */
  sent: number;
  received: number;
  photosReceived: number;
  /** Batches that failed verification, on either side. */
  refused: number;
  bytesSent: number;
  bytesReceived: number;
  /** The server's clock minus ours. */
  clockOffsetMs: number;
}

/** One exchange with a server, both ways. After a cut it goes on from where it was, for as long as that gains anything. */
export async function syncOnce(node: Node, server: ServerRow, options: DialOptions = {}): Promise<SyncReport> {
  const sessions: Session[] = [];
  const total = (of: (session: Session) => number): number => sessions.reduce((sum, session) => sum + of(session), 0);
  const positions = new Set<string | undefined>();

  for (let fruitless = 0; ; ) {
    try {
      const last = await exchangeWith(node, server, { ...options, onSession: (session) => sessions.push(session) });
      await last.close();
      return {
        url: server.url,
        sent: total(({ sender }) => sender.sent),
        received: total(({ incoming }) => incoming.received),
        photosReceived: total(({ incoming }) => incoming.photos),
        refused: last.sender.refused.size + last.incoming.refused,
        bytesSent: total(({ wire }) => wire.bytesWritten),
        bytesReceived: total(({ wire }) => wire.bytesRead),
        clockOffsetMs: last.clockOffset ?? 0,
      };
    } catch (error) {
      const position = sessions.at(-1)?.position;
      fruitless = positions.has(position) ? fruitless + 1 : 0;
      positions.add(position);
      if (
        !(error instanceof Failure && WORTH_RETRYING.has(error.code)) ||
        fruitless === FRUITLESS_ATTEMPTS ||
        sessions.length === MOST_SESSIONS
      )
        throw error;
    }
  }
}
