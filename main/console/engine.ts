import type { FastifyInstance } from 'fastify';
import { appApi, recordsChanged } from '../../shared/api/app.ts';
import type { Access } from '../../shared/api/contract.ts';
import { jobsApi } from '../../shared/api/jobs.ts';
import { Failure, messageOf } from '../../shared/failure.ts';
import type { Node } from '../node/node.ts';
import { loadPlugins } from '../node/plugins.ts';
import { startHousekeeping } from '../registry/housekeeping.ts';
import { watchForChanges } from './change-watcher.ts';
import { endpointHandlers } from './endpoints.ts';
import { EventHub } from './event-hub.ts';
import { LOOPBACK, randomToken } from './guard.ts';
import type { ConsoleFlags, ConsoleHost, ConsoleServices, Sessions } from './host.ts';
import { createHttpApp } from './http-app.ts';
import { Jobs } from './jobs.ts';
import { listenOnLoopback } from './listen.ts';
import { Tickets } from './tickets.ts';
import { WorkInFlight } from './work-in-flight.ts';

export interface ConsoleFeature {
  register(host: ConsoleHost): unknown;
}

export interface EngineOptions {
  /** By default, the one used last time if it is free, else any. */
  port?: number;
  flags?: Partial<ConsoleFlags>;
  /** A shell that restarts the engine passes the earlier one, so that its window carries on. */
  secret?: string;
  rendererDir?: string;
  /** In place of everything in `features/`. */
  features?: ConsoleFeature[];
  reportError?(error: unknown): void;
  /** Hears every event that is pushed to the screens. */
  onEvent?(name: string, payload: unknown): void;
  /** Only whoever owns the node can close and reopen it. */
  restart?: ConsoleHost['restart'];
}

export interface Engine extends AsyncDisposable {
  /** `http://127.0.0.1:PORT` */
  origin: string;
  port: number;
  /** A window that the caller controls opens `ORIGIN/#secret=SECRET`. Never put it in a process argument. */
  secret: string;
  /** An address that lets one browser in, once. */
  newLink(): string;
  host: ConsoleHost;
  /** Every route that asks for a role. */
  routes: { method: string; url: string; access: Access }[];
  hasRunningJobs(): boolean;
  /** Waits for work in flight. The node stays open: it is the caller's. */
  close(): Promise<void>;
}

export function printError(error: unknown): void {
  const isFault = error instanceof Error && !(error instanceof Failure);
  process.stderr.write(`people-finder: ${isFault ? error.stack : messageOf(error)}\n`);
}

function refuseRestart(): never {
  throw new Failure('cannot-restart', 'This console cannot restart itself.');
}

function listRoutes(app: FastifyInstance): Engine['routes'] {
  const routes: Engine['routes'] = [];
  app.addHook('onRoute', ({ method, url, config }) => {
    if (config?.access) routes.push({ method: String(method), url, access: config.access });
  });
  return routes;
}

/** A link ends up in process lists and browser history, so it carries a code that is traded once for the secret. */
function serveLaunchCodes(app: FastifyInstance, secret: string): () => string {
  const codes = new Tickets<string>();
  app.post<{ Params: { code: string } }>('/launch/:code', { config: { needsNoSecret: true } }, (request) => {
    if (!codes.redeem(request.params.code)) throw new Failure('wrong-secret', 'This link has been used already.');
    return { secret };
  });
  return () => codes.issue(secret);
}

function serveCore(host: ConsoleHost, jobs: Jobs, newLink: () => string): void {
  host.handle(appApi.info, () => ({
    centreName: host.node.identity.certificate.name,
    demo: host.flags.demo,
    demoSite: host.flags.demoSite,
  }));
  host.handle(appApi.whoAmI, (_input, { signer: { name, role, fingerprint } }) => ({ name, role, fingerprint }));
  host.handle(appApi.newLink, newLink);
  host.handle(jobsApi.state, ({ jobId }, { signer }) => jobs.stateOf(jobId, signer));
  host.handle(jobsApi.cancel, ({ jobId }, { signer }) => jobs.cancel(jobId, signer));
  host.onRecordsChanged(() => host.emit(recordsChanged, undefined));
}

/** Runs a centre on an open node: its features, its housekeeping, and the local API that the screens use. */
export async function startEngine(node: Node, options: EngineOptions = {}): Promise<Engine> {
  const { secret = randomToken(), reportError = printError, rendererDir } = options;
  const app = await createHttpApp({ secret, rendererDir, reportError });
  const routes = listRoutes(app);
  const services: Partial<ConsoleServices> = {};
  const sessions: Sessions = { resolve: (token) => services.sessions?.resolve(token) };
  const events = new EventHub(sessions);
  const jobs = new Jobs(reportError);
  const work = new WorkInFlight();
  const hooks = { start: [] as (() => unknown)[], stop: [] as (() => unknown)[], change: [] as (() => unknown)[] };
  const attempt = (task: () => unknown): Promise<unknown> => Promise.resolve().then(task).catch(reportError);

  const host: ConsoleHost = {
    node,
    flags: { routers: [], demo: false, ...options.flags },
    ...endpointHandlers(app, sessions, work),
    startJob: (owner, task) => jobs.start(owner, task),
    emit(event, payload) {
      options.onEvent?.(event.name, payload);
      events.emit(event, payload).catch(reportError);
    },
    onRecordsChanged: (listener) => void hooks.change.push(listener),
    provide(name, service) {
      services[name] = service;
    },
    service(name) {
      const service = services[name];
      if (!service) throw new Error(`No feature provides the ${name} service`);
      return service;
    },
    findService: (name) => services[name],
    onStart: (start) => void hooks.start.push(start),
    keepRunning: (task) =>
      host.onStart(() => {
        const stopping = new AbortController();
        const running = task(stopping.signal).catch(reportError);
        host.onStop(() => {
          stopping.abort();
          return running;
        });
      }),
    onStop: (stop) => void hooks.stop.push(stop),
    restart: options.restart ?? refuseRestart,
    reportError,
  };

  let origin = '';
  let stopWatching: (() => void) | undefined;
  const newCode = serveLaunchCodes(app, secret);
  const newLink = (): string => `${origin}/#code=${newCode()}`;
  app.get('/api/events', { websocket: true }, (socket) => events.add(socket));
  serveCore(host, jobs, newLink);

  async function shutDown(): Promise<void> {
    stopWatching?.();
    events.dropAll();
    await app.close();
    await jobs.cancelAll();
    await work.finished();
    for (const stop of hooks.stop.toReversed()) await attempt(stop);
  }
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => (closing ??= shutDown());

  try {
    const features = options.features ?? (await loadPlugins<ConsoleFeature>(new URL('./features/', import.meta.url)));
    for (const feature of features) await feature.register(host);
    const port = await listenOnLoopback(app, node.store, options.port);
    origin = `http://${LOOPBACK}:${port}`;
    for (const start of hooks.start) await start();
    host.onStop(startHousekeeping(node.registry, reportError));
    stopWatching = watchForChanges(node.registry, () => void Promise.all(hooks.change.map(attempt)), reportError);
    return {
      origin,
      port,
      secret,
      newLink,
      host,
      routes,
      hasRunningJobs: () => jobs.isAnyRunning,
      close,
      [Symbol.asyncDispose]: close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
