import { connect, type Socket } from 'node:net';
import { Failure } from '../../shared/failure.ts';
import { oneAtATime } from '../../shared/one-at-a-time.ts';
import type { RouterAddress } from '../../shared/router-address.ts';
import { sumOf, type VisitReport } from '../../shared/router-visit.ts';
import { MINUTE } from '../../shared/time.ts';
import type { Node } from '../node/node.ts';
import { clockDoubt } from '../registry/steady-clock.ts';
import { tidyBundles } from './bundle-store.ts';
import { ApiLink } from './link/api-link.ts';
import { TICK_MS } from './link/link.ts';
import { TcpclConnection } from './link/tcpcl-connection.ts';
import { TcpclLink, type TcpclOptions } from './link/tcpcl-link.ts';
import { ThreadedConnection } from './link/threaded-connection.ts';
import { CALLER_LIMITS, type CallerLimits } from './receiving/allowance.ts';
import { ownName, rememberVisit } from './settings.ts';
import { blockedSources } from './sources.ts';
import { Visit, type VisitOptions } from './visit.ts';

const TIDY_EVERY = 5 * MINUTE;

export interface StationOptions {
  /** Keeps other nodes' bundles and passes them on. */
  isRelay?: boolean;
  isReceiveOnly?: boolean;
  /** Added to our name on a link, because a router mixes up two links that have one name. */
  linkSuffix?: string;
  tickMs?: number;
  /** Keeps sockets on this thread, so that waits counted in very short ticks do not depend on another. */
  isSingleThreaded?: boolean;
  callerLimits?: CallerLimits;
  onError?(error: unknown): void;
}

/** Callers that only say hello must not push the truck's visits off the list. */
function isWorthRemembering({ peer, inbound, quiet, received, handedOver, failure }: VisitReport): boolean {
  if (!peer || failure?.code === 'router-blocked') return false;
  return !inbound || quiet || failure?.code === 'router-malformed' || received.bundles + sumOf(handedOver) > 0;
}

/** This node as a member of the router network: what all its links share. */
export class Station {
  readonly node: Node;
  readonly eid: string;
  readonly isRelay: boolean;
  readonly isReceiveOnly: boolean;
  readonly tickMs: number;
  readonly callerLimits: CallerLimits;
  readonly visits = new Set<Visit>();
  readonly #options: StationOptions;
  readonly #turns = { receiving: oneAtATime(), publishing: oneAtATime() };
  #chores: Promise<unknown> = Promise.resolve();
  #tidiedAt = Number.NEGATIVE_INFINITY;

  private constructor(node: Node, eid: string, options: StationOptions) {
    this.node = node;
    this.eid = eid;
    this.#options = options;
    this.isRelay = options.isRelay ?? false;
    this.isReceiveOnly = options.isReceiveOnly ?? false;
    this.tickMs = options.tickMs ?? TICK_MS;
    this.callerLimits = options.callerLimits ?? CALLER_LIMITS;
  }

  static async open(node: Node, options: StationOptions = {}): Promise<Station> {
    return new Station(node, await ownName(node.store), options);
  }

  dial({ url, protocol, host, port, filesDir }: RouterAddress): Visit {
    const eid = this.#linkName;
    if (protocol === 'tcpcl') {
      return this.#overTcpcl(url, false, (events, largestBundle) =>
        this.#options.isSingleThreaded
          ? new TcpclConnection(connect(port, host), eid, events, largestBundle)
          : new ThreadedConnection({ host, port, eid, largestBundle }, events),
      );
    }
    const socket = connect(port, host);
    const options = { filesDir, now: () => this.node.clock.now() };
    return this.#begin({ address: url, inbound: false, open: (events) => new ApiLink(socket, options, events) });
  }

  answer(socket: Socket, caller: string): Visit {
    return this.#overTcpcl(
      caller,
      true,
      (events, largestBundle) => new TcpclConnection(socket, this.#linkName, events, largestBundle),
    );
  }

  /** Throws if this link would be our second to one router, or one to ourselves. */
  welcome(peer: string, inbound: boolean): void {
    if (peer === this.#linkName) throw new Failure('router-self', 'That address is this console itself.');
    const twin = [...this.visits].map(({ report }) => report).find((other) => other.peer === peer && !other.inbound);
    if (twin && !inbound) throw new Failure('router-twice', `This router is already linked as ${twin.address}.`);
  }

  blockedSources(): Promise<ReadonlySet<string>> {
    return blockedSources(this.node.registry);
  }

  async refuseIfBlocked(peer: string): Promise<void> {
    if ((await this.blockedSources()).has(peer))
      throw new Failure('router-blocked', `A coordinator has blocked ${peer}.`);
  }

  /** Links take turns, so that two of them neither store one bundle twice nor spend the same room in the budget. */
  inTurn<T>(activity: 'receiving' | 'publishing', work: () => Promise<T>): Promise<T> {
    return this.#turns[activity](work);
  }

  spread(storedIds: readonly string[]): void {
    for (const visit of this.visits) visit.stored(storedIds);
    this.#tidy();
  }

  /** Resolves once every visit that has ended is on record. */
  async settled(): Promise<void> {
    await this.#chores;
  }

  async close(): Promise<void> {
    await Promise.all([...this.visits].map((visit) => visit.close()));
    await this.settled();
  }

  get #linkName(): string {
    return this.eid + (this.#options.linkSuffix ?? '');
  }

  #overTcpcl(address: string, inbound: boolean, open: TcpclOptions['connect']): Visit {
    const options = { eid: this.#linkName, inbound, connect: open, now: () => this.node.clock.now() };
    return this.#begin({ address, inbound, open: (events) => new TcpclLink(options, events) });
  }

  #begin(options: VisitOptions): Visit {
    const visit = new Visit(this, options);
    this.visits.add(visit);
    void visit.ended.then((report) => {
      this.visits.delete(visit);
      if (!isWorthRemembering(report)) return;
      this.#chore(() => rememberVisit(this.node.store, report));
      this.#tidy();
    });
    return visit;
  }

  #tidy(): void {
    const { store, clock } = this.node;
    if (clock.uptime() - this.#tidiedAt < TIDY_EVERY) return;
    this.#tidiedAt = clock.uptime();
    // A date that has jumped must not empty a relay.
    this.#chore(async () => tidyBundles(store, (await clockDoubt(this.node)) ? 0 : clock.now()));
  }

  #chore(work: () => Promise<void>): void {
    this.#chores = this.#chores.then(work).catch((error: unknown) => this.#options.onError?.(error));
  }
}
