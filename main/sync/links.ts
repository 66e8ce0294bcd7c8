import type { LinkState } from '../../shared/api/links.ts';
import { Failure } from '../../shared/failure.ts';
import { MINUTE, SECOND } from '../../shared/time.ts';
import type { Node } from '../node/node.ts';
import type { Patience } from './channel.ts';
import { exchangeWith } from './connect.ts';
import { listServers, type ServerRow } from './peers.ts';
import type { Session } from './session.ts';
import { Bell, pause } from './waiting.ts';

/** How soon a server that another process has added or changed is noticed. */
const SERVERS_POLL_MS = 2 * SECOND;
const CENTRES_EVERY_MS = 5 * MINUTE;
const RETRY = { firstMs: SECOND, longestMs: MINUTE };
/** Someone must act on these, so trying again often would only spend a metered link. */
const REFUSALS = new Set(['centre-revoked', 'unknown-centre', 'wrong-server', 'sync-version']);
const RETRY_AFTER_REFUSAL_MS = 10 * MINUTE;

export interface LinksOptions {
  patience?: Patience;
  retry?: typeof RETRY;
  onChange?(): void;
  /** A link has failed in a new way. Anything but a `Failure` is a fault of ours. */
  onProblem?(error: unknown): void;
}

export interface LinkActivity {
  state: LinkState;
  /** Entries that the server says are still to come. */
  incoming: number;
  problem?: { code: string; message: string };
}

/** Keeps this node linked to each of its servers. */
export class Links {
  readonly #node: Node;
  readonly #options: LinksOptions;
  readonly #links = new Map<string, Link>();
  readonly #serversChanged = new Bell();

  constructor(node: Node, options: LinksOptions = {}) {
    this.#node = node;
    this.#options = options;
  }

  async run(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      await this.#follow(signal).catch((error: unknown) => this.#options.onProblem?.(error));
      await this.#serversChanged.wait(SERVERS_POLL_MS, signal);
    }
    await Promise.all([...this.#links.values()].map((link) => link.stop()));
  }

  /** Takes up changed settings, and has each link that is down try again at once. */
  refresh(): void {
    this.#serversChanged.ring();
    for (const link of this.#links.values()) link.retryNow();
  }

  activityOf(fingerprint: string): LinkActivity {
    return this.#links.get(fingerprint)?.activity ?? { state: 'connecting', incoming: 0 };
  }

  async #follow(signal: AbortSignal): Promise<void> {
    const servers = await listServers(this.#node.store.read);
    for (const [fingerprint, link] of this.#links) {
      const server = servers.find((each) => each.fingerprint === fingerprint);
      if (server?.url === link.server.url && server.text_only === link.server.text_only) continue;
      await link.stop();
      this.#links.delete(fingerprint);
    }
    for (const server of servers) {
      if (!signal.aborted && !this.#links.has(server.fingerprint)) {
        this.#links.set(server.fingerprint, new Link(this.#node, server, this.#options));
      }
    }
  }
}

class Link {
  readonly server: ServerRow;
  readonly #node: Node;
  readonly #options: LinksOptions;
  readonly #stopping = new AbortController();
  readonly #retry = new Bell();
  readonly #ended: Promise<void>;
  #state: LinkState = 'connecting';
  #session?: Session;
  #problem?: Failure;

  constructor(node: Node, server: ServerRow, options: LinksOptions) {
    this.server = server;
    this.#node = node;
    this.#options = options;
    this.#ended = this.#run();
  }

  get activity(): LinkActivity {
    const accepted = this.#session?.clockOffset !== undefined;
    const state = accepted && this.#state !== 'connected' ? 'syncing' : this.#state;
    const problem = accepted ? undefined : this.#problem;
    return {
      state,
      incoming: this.#session?.incoming.left ?? 0,
      problem: problem && { code: problem.code, message: problem.message },
    };
  }

  retryNow(): void {
    if (this.#session) return;
    this.#enter('connecting');
    this.#retry.ring();
  }

  stop(): Promise<void> {
    this.#stopping.abort();
    return this.#ended;
  }

  async #run(): Promise<void> {
    const { signal } = this.#stopping;
    const { retry = RETRY, onProblem } = this.#options;
    let position: string | undefined;
    for (let delay = retry.firstMs; !signal.aborted; delay = Math.min(delay * 2, retry.longestMs)) {
      const reason = await this.#stayConnected().catch((error: unknown) => error);
      if (signal.aborted) return;
      const session = this.#session;
      if (this.#state === 'connected' || (session && session.position !== position)) delay = retry.firstMs;
      position = session?.position ?? position;
      const problem = reason instanceof Failure ? reason : new Failure('unexpected', 'Sync met a fault of its own.');
      if (problem.code !== this.#problem?.code) onProblem?.(reason);
      this.#session = undefined;
      this.#problem = problem;
      const refused = REFUSALS.has(problem.code);
      this.#enter(refused ? 'refused' : 'offline');
      // The spread keeps fifty centres from all calling a restarted server at the same moment.
      await this.#retry.wait(refused ? RETRY_AFTER_REFUSAL_MS : delay * (0.5 + Math.random()), signal);
    }
  }

  /** Resolves with the reason that the link ended. */
  async #stayConnected(): Promise<unknown> {
    const { patience, onChange } = this.#options;
    const onSession = (session: Session): void => {
      this.#session = session;
    };
    const session = await exchangeWith(this.#node, this.server, {
      signal: this.#stopping.signal,
      patience,
      onChange,
      onSession,
    });
    this.#problem = undefined;
    this.#enter('connected');
    try {
      while (!session.signal.aborted) {
        await session.askAboutCentres();
        onChange?.();
        await pause(CENTRES_EVERY_MS, session.signal);
      }
    } catch (error) {
      return session.close(error);
    }
    return session.ended;
  }

  #enter(state: LinkState): void {
    this.#state = state;
    this.#options.onChange?.();
  }
}
