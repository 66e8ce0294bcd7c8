import fastifyFormbody from '@fastify/formbody';
import fastifyHelmet from '@fastify/helmet';
import fastifyMultipart from '@fastify/multipart';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { Failure } from '../../../shared/failure.ts';
import { createPublicSearch } from '../../matching/search/public-search.ts';
import type { ServerContext } from '../feature.ts';
import { statusOf } from '../http-app.ts';
import { messagePage } from './pages/plain-pages.ts';
import { PersonLinks } from './person-links.ts';
import { addReadingRoutes } from './reading-routes.ts';
import { limitsFor, refusal, sendPage } from './replies.ts';
import { MAX_FORM_BYTES } from './submission.ts';
import { visitOf } from './visit.ts';
import { addWritingRoutes } from './writing-routes.ts';

const NOTHING = ["'none'"];
const SELF = ["'self'"];
const MESSAGES = { 404: 'notFound', 429: 'busy' } as const;

/** Another site's form would spread its postings over its visitors' addresses, and so escape the rate limit. */
function isPostedFromElsewhere({ method, headers }: FastifyRequest): boolean {
  return method === 'POST' && headers['sec-fetch-site'] === 'cross-site';
}

/** The public site, in a Fastify scope of its own on an app from `createHttpApp`. */
export async function addPublicSite(app: FastifyInstance, { node, log, flags }: ServerContext): Promise<void> {
  await app.register(fastifyHelmet, {
    contentSecurityPolicy: {
      useDefaults: false,
      directives: {
        defaultSrc: NOTHING,
        styleSrc: SELF,
        imgSrc: [...SELF, 'data:'],
        formAction: SELF,
        baseUri: NOTHING,
        frameAncestors: NOTHING,
      },
    },
    frameguard: { action: 'deny' },
    strictTransportSecurity: { includeSubDomains: false },
  });
  await app.register(fastifyFormbody, { bodyLimit: MAX_FORM_BYTES });
  await app.register(fastifyMultipart, { throwFileSizeLimit: false });
  app.removeContentTypeParser(['application/json', 'text/plain']);

  app.addHook('onRequest', async (request, reply) => {
    reply.header('x-robots-tag', 'noindex, nofollow, noarchive, noimageindex');
    // A record that is restricted or taken down must not live on in a cache or a shared phone.
    reply.header('cache-control', 'no-store');
    if (isPostedFromElsewhere(request)) throw refusal(403);
  });
  app.setNotFoundHandler({ preHandler: app.rateLimit() }, (request, reply) =>
    sendPage(reply.code(404), messagePage(visitOf(request), 'notFound')),
  );
  app.setErrorHandler((err, request, reply) => {
    const status = err instanceof Failure && err.code === 'not-found' ? 404 : statusOf(err);
    if (status >= 500) log.error({ err, route: request.routeOptions.url }, 'request failed');
    const message = MESSAGES[status as keyof typeof MESSAGES] ?? (status < 500 ? 'refused' : 'failed');
    return sendPage(reply.code(status), messagePage(visitOf(request), message));
  });

  const limits = limitsFor(flags.rateLimit as number | undefined);
  const { registry } = node;
  const site = { registry, search: createPublicSearch(registry), links: await PersonLinks.open(registry), limits };
  addReadingRoutes(app, site);
  addWritingRoutes(app, site);
}
