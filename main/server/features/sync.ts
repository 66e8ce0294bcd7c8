import { Counter, Gauge } from 'prom-client';
import { CLOCK_TOLERANCE_MS } from '../../../shared/api/links.ts';
import { Failure } from '../../../shared/failure.ts';
import { SECOND } from '../../../shared/time.ts';
import { Channel, type Patience } from '../../sync/channel.ts';
import { SYNC_PATH } from '../../sync/key-exchange.ts';
import { Links } from '../../sync/links.ts';
import { readMembership } from '../../sync/membership.ts';
import { readPeer } from '../../sync/peers.ts';
import { Session } from '../../sync/session.ts';
import { admit } from '../admit.ts';
import type { ServerContext, ServerFeature } from '../feature.ts';
import { ensureRoot } from '../root.ts';

/** Past either limit the oldest connection gives way, so neither a flood nor a dead link can shut a centre out. */
export const MAX_HANDSHAKES = 256;
export const MAX_LINKS_PER_CENTRE = 4;
const SAVE_EVERY_MS = 5 * SECOND;

/** The centres and further servers that are connected to this process. */
class Switchboard {
  readonly #context: ServerContext;
  readonly #strangers = new Set<Channel>();
  readonly #sessions = new Map<Session, string>();
  readonly #serving = new Set<Promise<void>>();
  readonly #ends: Counter<'reason'>;
  /** Of sessions that have ended. */
  readonly #bytes = { sent: 0, received: 0 };

  constructor(context: ServerContext) {
    this.#context = context;
    const registers = [context.metrics];
    const links: Gauge = new Gauge({
      name: 'people_finder_sync_links',
      help: 'Centres and servers connected to this process',
      registers,
      collect: () => links.set(this.#sessions.size),
    });
    const bytes: Counter<'direction'> = new Counter({
      name: 'people_finder_sync_bytes_total',
      help: 'Bytes carried by sync links',
      labelNames: ['direction'],
      registers,
      collect: () => {
        bytes.reset();
        for (const { wire } of [
          ...this.#sessions.keys(),
          { wire: { bytesWritten: this.#bytes.sent, bytesRead: this.#bytes.received } },
        ]) {
          bytes.inc({ direction: 'sent' }, wire.bytesWritten);
          bytes.inc({ direction: 'received' }, wire.bytesRead);
        }
      },
    });
    this.#ends = new Counter({
      name: 'people_finder_sync_connections_total',
      help: 'Sync connections that have ended',
      labelNames: ['reason'],
      registers,
    });
  }

  accept(channel: Channel): void {
    const serving = this.#serve(channel)
      .catch((err: unknown) => {
        channel.close(err);
        this.#ends.inc({ reason: 'refused' });
        this.#context.log[err instanceof Failure ? 'warn' : 'error']({ err }, 'sync connection refused');
      })
      .finally(() => this.#serving.delete(serving));
    this.#serving.add(serving);
  }

  async close(): Promise<void> {
    const reason = new Failure('link-cut', 'The server is shutting down.');
    for (const channel of this.#strangers) channel.close(reason);
    for (const session of this.#sessions.keys()) void session.close(reason);
    await Promise.all(this.#serving);
  }

  async #serve(channel: Channel): Promise<void> {
    const { node, log } = this.#context;
    const crowdedOut = new Failure('link-cut', 'The server has too many connections. Try again.');
    if (this.#strangers.add(channel).size > MAX_HANDSHAKES) {
      const [oldest = channel] = this.#strangers;
      this.#strangers.delete(oldest);
      oldest.close(crowdedOut);
    }
    const { peer, joined } = await channel
      .handshake(async () => {
        const membership = await readMembership(node);
        if (!membership) throw new Error('The server no longer trusts its own root.');
        const admitted = await admit(node, channel, membership);
        return { ...admitted, peer: await readPeer(node.store.read, admitted.fingerprint) };
      })
      .finally(() => this.#strangers.delete(channel));
    const centre = peer.fingerprint.slice(0, 16);
    log.info({ centre }, joined ? 'centre joined' : 'centre connected');
    if (joined || channel.signal.aborted) return channel.close();

    const others = [...this.#sessions].filter(([, fingerprint]) => fingerprint === peer.fingerprint);
    for (const [old] of others.slice(0, 1 - MAX_LINKS_PER_CENTRE)) void old.close(crowdedOut);
    const session = new Session({ node, channel, peer, saveEveryMs: SAVE_EVERY_MS });
    this.#sessions.set(session, peer.fingerprint);
    await session.exchanged.catch(() => undefined);
    const { clockOffset = 0 } = session;
    if (Math.abs(clockOffset) > CLOCK_TOLERANCE_MS) log.warn({ centre, clockOffsetMs: clockOffset }, 'clocks disagree');

    const err = await session.ended;
    this.#sessions.delete(session);
    this.#bytes.sent += session.wire.bytesWritten;
    this.#bytes.received += session.wire.bytesRead;
    const orderly = err instanceof Failure && err.code === 'link-closed';
    this.#ends.inc({ reason: orderly ? 'closed' : 'broken' });
    const { received, refused } = session.incoming;
    log[err instanceof Failure ? 'info' : 'error'](
      { centre, sent: session.sender.sent, received, refused, ...(!orderly && { err }) },
      'centre disconnected',
    );
  }
}

export function syncFeature(patience?: Patience): ServerFeature {
  return {
    async routes(app, context) {
      await ensureRoot(context.node);
      const switchboard = new Switchboard(context);
      app.get(SYNC_PATH, { websocket: true }, (socket, request) => {
        request.socket.setTimeout(0);
        switchboard.accept(new Channel(socket, request.socket, patience));
      });
      app.addHook('preClose', () => switchboard.close());
    },
    runAlone({ node, log }, signal) {
      const onProblem = (err: unknown): void => log.warn({ err }, 'the link to another server is down');
      return new Links(node, { patience, onProblem }).run(signal);
    },
  };
}

export const feature = syncFeature();
