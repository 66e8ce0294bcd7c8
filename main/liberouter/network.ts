import type { NetworkStatus } from '../../shared/api/router.ts';
import { oneAtATime } from '../../shared/one-at-a-time.ts';
import { parseRouterAddress } from '../../shared/router-address.ts';
import type { RouterSettings } from '../../shared/router-settings.ts';
import type { VisitReport } from '../../shared/router-visit.ts';
import type { Node } from '../node/node.ts';
import { countLiveOwnBundles } from './bundle-store.ts';
import { Dialler } from './dialler.ts';
import { linkFailure } from './link/sockets.ts';
import { type Listener, listenForRouters } from './listener.ts';
import { pastVisits, routerSettings } from './settings.ts';
import { Station, type StationOptions } from './station.ts';

export interface NetworkOptions
  extends Pick<StationOptions, 'tickMs' | 'isSingleThreaded' | 'callerLimits' | 'onError'> {
  /** Dialled beside the saved addresses. */
  routers?: string[];
  /** In place of the saved port. */
  listen?: number;
  /** The one address to listen on, instead of all. */
  listenHost?: string;
}

/** Every router link of a running console, kept in line with its settings. */
export class RouterNetwork implements AsyncDisposable {
  readonly #node: Node;
  readonly #options: NetworkOptions;
  readonly #fixedUrls: string[];
  readonly #diallers = new Map<string, Dialler>();
  readonly #inTurn = oneAtATime();
  #station: Station | undefined;
  #listener: Listener | undefined;
  #listening: NetworkStatus['listening'];
  #chosenPort: number | null = null;

  constructor(node: Node, options: NetworkOptions = {}) {
    this.#node = node;
    this.#options = options;
    this.#fixedUrls = (options.routers ?? []).map((url) => parseRouterAddress(url).url);
  }

  /** A port named on the command line must work. A saved one that does not is reported in the status. */
  start(): Promise<void> {
    return this.#inTurn(() => this.#apply());
  }

  change(changes: Partial<RouterSettings>): Promise<void> {
    const addresses = changes.addresses && [...new Set(changes.addresses.map((url) => parseRouterAddress(url).url))];
    return this.#inTurn(async () => {
      await this.#node.store.write(async (tx) => {
        const saved = await routerSettings.read(tx.db);
        await routerSettings.write(tx, { ...saved, ...changes, addresses: addresses ?? saved.addresses });
      });
      await this.#apply();
      this.exchangeNow();
    });
  }

  exchangeNow(): void {
    for (const dialler of this.#diallers.values()) dialler.dialNow();
    for (const visit of this.#station?.visits ?? []) visit.hurry();
  }

  /** The part of the status that costs nothing to ask for. */
  get links(): Pick<NetworkStatus, 'routers' | 'listening' | 'visits'> {
    const visits = [...(this.#station?.visits ?? [])]
      .map(({ report }): VisitReport => report)
      .filter(({ peer }) => peer);
    const routers = [...this.#diallers].map(([url, { failure }]) => {
      const isLinked = visits.some(({ address }) => address === url);
      return { url, isFixed: this.#fixedUrls.includes(url), isLinked, failure: isLinked ? undefined : failure };
    });
    return { routers, listening: this.#listening, visits };
  }

  async status(): Promise<NetworkStatus> {
    const { store, clock } = this.#node;
    const budget = {
      used: await countLiveOwnBundles(store.read, clock.now()),
      total: (await routerSettings.read(store.read)).budget,
    };
    await this.#station?.settled();
    return { ...this.links, pastVisits: await pastVisits.read(store.read), budget };
  }

  close(): Promise<void> {
    return this.#inTurn(() => this.#stop());
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #apply(): Promise<void> {
    const settings = await routerSettings.read(this.#node.store.read);
    const port = this.#options.listen ?? settings.listenPort;
    if (port !== this.#chosenPort) await this.#stop();
    this.#chosenPort = port;
    this.#station ??= await Station.open(this.#node, { ...this.#options, isRelay: port !== null });
    if (port !== null && !this.#listener) await this.#listen(this.#station, port);

    const urls = new Set([...this.#fixedUrls, ...settings.addresses]);
    for (const [url, dialler] of this.#diallers) {
      if (urls.has(url)) continue;
      this.#diallers.delete(url);
      await dialler.stop();
    }
    for (const url of urls)
      if (!this.#diallers.has(url)) this.#diallers.set(url, new Dialler(this.#station, parseRouterAddress(url)));
  }

  async #listen(station: Station, port: number): Promise<void> {
    const isFixed = this.#options.listen !== undefined;
    try {
      this.#listener = await listenForRouters(station, port, this.#options.listenHost);
      this.#listening = { port: this.#listener.port, isFixed };
    } catch (error) {
      if (isFixed) throw error;
      const { code, message } = linkFailure(error);
      this.#listening = { port, isFixed, failure: { code, message } };
    }
  }

  async #stop(): Promise<void> {
    this.#listener?.close();
    await Promise.all([...this.#diallers.values()].map((dialler) => dialler.stop()));
    await this.#station?.close();
    this.#diallers.clear();
    this.#listener = undefined;
    this.#listening = undefined;
    this.#station = undefined;
  }
}
