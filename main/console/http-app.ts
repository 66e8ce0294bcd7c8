import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fastifyStatic from '@fastify/static';
import fastifyWebsocket from '@fastify/websocket';
import Fastify, { type FastifyInstance } from 'fastify';
import { type Access, EVENTS_PROTOCOL } from '../../shared/api/contract.ts';
import { Failure } from '../../shared/failure.ts';
import { statusOf, toFailureReport } from './failures.ts';
import { checkHostAndOrigin, checkSecret } from './guard.ts';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** For the few routes that are guarded by a single-use ticket instead. */
    needsNoSecret?: boolean;
    access?: Access;
  }
}

export const MAX_CALL_BYTES = 8 * 1024 * 1024;
const MAX_WINDOW_MESSAGE_BYTES = 1024;

const SECURITY_HEADERS = {
  'content-security-policy': [
    "default-src 'none'",
    "script-src 'self'",
    // The component library writes its theme into a style element.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' blob: data:",
    "font-src 'self'",
    "connect-src 'self' blob:",
    "worker-src 'self' blob:",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  // Nothing about a person may linger in the browser's disk cache, where erasure cannot reach.
  'cache-control': 'no-store',
};

/** The built screens: beside the built engine, or in `dist` when the engine runs from source. */
function defaultRendererDir(): string {
  const relative = import.meta.url.endsWith('.ts') ? '../../dist/renderer' : '../../renderer';
  return process.env.PEOPLE_FINDER_RENDERER ?? fileURLToPath(new URL(relative, import.meta.url));
}

interface HttpAppOptions {
  secret: string;
  rendererDir?: string;
  reportError(error: unknown): void;
}

/** A Fastify that serves the screens, and refuses every other route to whoever lacks the launch secret. */
export async function createHttpApp({
  secret,
  rendererDir = defaultRendererDir(),
  reportError,
}: HttpAppOptions): Promise<FastifyInstance> {
  const app = Fastify({ bodyLimit: MAX_CALL_BYTES, exposeHeadRoutes: false, forceCloseConnections: true });
  await app.register(fastifyWebsocket, {
    options: { maxPayload: MAX_WINDOW_MESSAGE_BYTES, handleProtocols: () => EVENTS_PROTOCOL },
  });

  app.addHook('onRequest', async (request, reply) => {
    reply.headers(SECURITY_HEADERS);
    checkHostAndOrigin(request);
    if (!request.routeOptions.config.needsNoSecret) checkSecret(request, secret);
  });
  app.setErrorHandler((error, request, reply) => {
    const abandoned = request.socket.destroyed;
    const failure = toFailureReport(error, abandoned ? () => undefined : reportError);
    return reply.code(statusOf(failure)).type('application/json').send({ failure });
  });
  app.setNotFoundHandler((request) => {
    throw new Failure('unknown-call', `The console has nothing at ${request.url}.`);
  });

  await app.register(fastifyStatic, { root: rendererDir, serve: false, cacheControl: false, suppressWarning: true });
  const open = { config: { needsNoSecret: true } };
  app.get('/', open, (_request, reply) => {
    if (existsSync(join(rendererDir, 'index.html'))) return reply.sendFile('index.html');
    throw new Failure('screens-not-built', "The console's screens have not been built. Run: npm run build");
  });
  app.get<{ Params: { '*': string } }>('/assets/*', open, (request, reply) =>
    reply
      .header('cache-control', 'max-age=31536000, immutable')
      .sendFile(request.params['*'], join(rendererDir, 'assets')),
  );
  return app;
}
