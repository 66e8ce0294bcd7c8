import { connect, type Socket } from 'node:net';
import { Failure } from '../../shared/failure.ts';
import type { RouterAddress } from '../../shared/router-address.ts';
import type { VisitReport } from '../../shared/router-visit.ts';
import type { Node } from '../node/node.ts';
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

/** A relay checks what it carries against its limit each time it has stored this many batches. */
const TIDY_EVERY = 20;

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
  readonly #turns = {
    receiving: Promise.resolve() as Promise<unknown>,
    publishing: Promise.resolve() as Promise<unknown>,
  };
  #chores: Promise<unknown> = Promise.resolve();
  #batchesSinceTidying = 0;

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
    const result = this.#turns[activity].then(work);
    this.#turns[activity] = result.catch(() => undefined);
    return result;
  }

  spread(storedIds: readonly string[]): void {
    for (const visit of this.visits) visit.stored(storedIds);
    if (this.isRelay && ++this.#batchesSinceTidying >= TIDY_EVERY) this.#chore(() => this.#tidy());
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
      if (report.peer && report.failure?.code !== 'router-blocked') this.#chore(() => this.#record(report));
    });
    return visit;
  }

  async #record(report: VisitReport): Promise<void> {
    await rememberVisit(this.node.store, report);
    // By the earlier clock, so that one wrong clock does not empty a relay.
    await this.#tidy(Math.min(0, report.inbound ? 0 : report.clockSkew));
  }

  #tidy(clockSkew = 0): Promise<void> {
    this.#batchesSinceTidying = 0;
    return tidyBundles(this.node.store, this.node.clock.now() + clockSkew);
  }

  #chore(work: () => Promise<void>): void {
    this.#chores = this.#chores.then(work).catch((error: unknown) => this.#options.onError?.(error));
  }
}
