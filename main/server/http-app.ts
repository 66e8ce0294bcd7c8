import { constants } from 'node:crypto';
import fastifyRateLimit from '@fastify/rate-limit';
import fastifyWebsocket from '@fastify/websocket';
import Fastify, { type FastifyInstance } from 'fastify';
import { Histogram } from 'prom-client';
import { Failure } from '../../shared/failure.ts';
import { MINUTE, SECOND } from '../../shared/time.ts';
import { isStoreFault } from '../store/store-fault.ts';
import { MAX_FRAME_BYTES } from '../sync/channel.ts';
import type { ServerContext } from './feature.ts';

/** A route that takes more sets its own `bodyLimit`. */
export const MAX_BODY_BYTES = 1024 * 1024;
export const DEFAULT_REQUESTS_PER_MINUTE = 1200;
export const MAX_CONNECTIONS = 10_000;

/** Taking the key share that the client offers, and issuing no bulky tickets, saves each connection a kilobyte. */
const TLS_SETTINGS = {
  handshakeTimeout: 30 * SECOND,
  ecdhCurve: 'X25519MLKEM768:X25519:P-256:P-384',
  secureOptions: constants.SSL_OP_NO_TICKET,
};

export interface HttpOptions {
  tls?: { key: string; cert: string };
  behindProxy?: boolean;
  requestsPerMinute?: number;
}

/** A Fastify with the limits, logging and error answers that every route shares. */
export async function createHttpApp({ log, metrics }: ServerContext, options: HttpOptions): Promise<FastifyInstance> {
  const app: FastifyInstance = Fastify({
    https: options.tls ? { ...options.tls, ...TLS_SETTINGS } : null,
    bodyLimit: MAX_BODY_BYTES,
    requestTimeout: 10 * MINUTE,
    connectionTimeout: 2 * MINUTE,
    routerOptions: { maxParamLength: 4000 },
    // Only the nearest hop is believed: a client can write what it likes further left in X-Forwarded-For.
    trustProxy: options.behindProxy ? (_address, hop) => hop === 0 : false,
  });
  app.server.maxConnections = MAX_CONNECTIONS;
  await app.register(fastifyWebsocket, { options: { maxPayload: MAX_FRAME_BYTES } });
  await app.register(fastifyRateLimit, {
    max: options.requestsPerMinute ?? DEFAULT_REQUESTS_PER_MINUTE,
    timeWindow: MINUTE,
  });

  const durations = new Histogram({
    name: 'people_finder_http_request_seconds',
    help: 'Time taken to answer HTTP requests',
    labelNames: ['method', 'route', 'status'],
    buckets: [0.01, 0.05, 0.25, 1, 5],
    registers: [metrics],
  });
  // The route's pattern stands in for the URL, which holds names, record ids and keys.
  app.addHook('onResponse', async (request, reply) => {
    const labels = { method: request.method, route: request.routeOptions.url ?? 'unknown', status: reply.statusCode };
    durations.observe(labels, reply.elapsedTime / SECOND);
    log[labels.route === '/healthz' ? 'debug' : 'info']({ ...labels, ms: Math.round(reply.elapsedTime) }, 'request');
  });

  app.setErrorHandler((err, request, reply) => {
    const status = statusOf(err);
    if (status >= 500) log.error({ err, route: request.routeOptions.url }, 'request failed');
    const message = status < 500 && err instanceof Error ? err.message : 'The server could not answer. Try again soon.';
    return reply.code(status).send({ error: err instanceof Failure ? err.code : `http-${status}`, message });
  });
  return app;
}

export function statusOf(error: unknown): number {
  if (error instanceof Failure) return isStoreFault(error) ? 503 : 400;
  return error instanceof Error && 'statusCode' in error ? Number(error.statusCode) : 500;
}
