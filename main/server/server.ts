import { setMaxListeners } from 'node:events';
import { type AddressInfo, isIPv6 } from 'node:net';
import type { Logger } from 'pino';
import { Registry as Metrics } from 'prom-client';
import { Failure, messageOf } from '../../shared/failure.ts';
import { SECOND } from '../../shared/time.ts';
import type { Node } from '../node/node.ts';
import { loadPlugins } from '../node/plugins.ts';
import { hasErrorCode } from '../node/private-files.ts';
import { keepRunning, LEASE_BEAT_MS, runWithLease, type Work } from './background.ts';
import type { ServerContext, ServerFeature } from './feature.ts';
import { createHttpApp, type HttpOptions } from './http-app.ts';
import { createLog } from './log.ts';

const SHUTDOWN_GRACE_MS = 10 * SECOND;

export interface ServerOptions extends HttpOptions {
  /** Stays open after the server closes. */
  node: Node;
  /** Default: loopback. */
  host?: string;
  /** Default: any free port. */
  port?: number;
  flags?: Record<string, unknown>;
  /** Default: silent. */
  log?: Logger;
  /** Default: every file in `features/`. */
  features?: ServerFeature[];
  leaseBeatMs?: number;
}

export interface RunningServer extends AsyncDisposable {
  /** With no trailing slash. */
  url: string;
  /** Stops listening, lets requests in flight finish, and ends links and background work. */
  close(): Promise<void>;
}

export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const { node, host = '127.0.0.1', port = 0, flags = {}, log = createLog('silent') } = options;
  const context: ServerContext = { node, log, metrics: new Metrics(), flags };
  const features = options.features ?? (await loadFeatures());

  const app = await createHttpApp(context, options);
  for (const feature of features) await app.register(async (scope) => feature.routes?.(scope, context));
  await app.listen({ host, port }).catch(async (error: unknown) => {
    await app.close();
    const cause = hasErrorCode(error, 'EADDRINUSE')
      ? 'another program is using it. Choose one with --port'
      : messageOf(error);
    throw new Failure('cannot-listen', `The server cannot listen on ${host}, port ${port}: ${cause}.`);
  });

  const stopping = new AbortController();
  const runAll = async (kind: 'run' | 'runAlone', signal: AbortSignal): Promise<void> => {
    setMaxListeners(0, signal);
    await Promise.all(
      features.map((feature) => keepRunning(async () => feature[kind]?.(context, signal), signal, log)),
    );
  };
  const lead: Work = (signal) =>
    runWithLease(node.store, (held) => runAll('runAlone', held), signal, options.leaseBeatMs ?? LEASE_BEAT_MS);
  const background = Promise.all([runAll('run', stopping.signal), keepRunning(lead, stopping.signal, log)]);

  const bound = (app.server.address() as AddressInfo).port;
  log.info({ port: bound, tls: options.tls !== undefined, store: node.store.dialect }, 'listening');
  let closing: Promise<void> | undefined;
  async function shutDown(): Promise<void> {
    stopping.abort();
    const deadline = setTimeout(() => app.server.closeAllConnections(), SHUTDOWN_GRACE_MS);
    await Promise.all([app.close(), background]);
    clearTimeout(deadline);
    log.info('stopped');
  }
  const close = (): Promise<void> => (closing ??= shutDown());
  const url = `${options.tls ? 'https' : 'http'}://${isIPv6(host) ? `[${host}]` : host}:${bound}`;
  return { url, close, [Symbol.asyncDispose]: close };
}

async function loadFeatures(): Promise<ServerFeature[]> {
  const modules = await loadPlugins<{ feature: ServerFeature }>(new URL('./features/', import.meta.url));
  return modules.map((module) => module.feature);
}
