import type { FastifyInstance, FastifyRequest } from 'fastify';
import { namesSomeone } from '../../matching/search/search.ts';
import { readPhoto } from '../../photos/photo-store.ts';
import { makeThumbnail, PHOTO_MEDIA_TYPE } from '../../photos/prepare.ts';
import { personFeed } from './feed.ts';
import { findPeople, personAsked, type Site } from './lookup.ts';
import { personPage } from './pages/person-page.ts';
import { aboutPage, homePage, posterPage } from './pages/plain-pages.ts';
import { searchPage } from './pages/search-page.ts';
import { refusal, sendPage } from './replies.ts';
import { STYLESHEET } from './stylesheet.ts';
import { visitOf } from './visit.ts';

const LONGEST_HOST = 260;

function originOf({ protocol, host }: FastifyRequest): string {
  const origin = host.length <= LONGEST_HOST && URL.parse(`${protocol}://${host}`)?.origin;
  if (!origin) throw refusal(400);
  return origin;
}

export function addReadingRoutes(app: FastifyInstance, site: Site): void {
  app.get('/', (request, reply) => sendPage(reply, homePage(visitOf(request))));
  app.get('/about', (request, reply) => sendPage(reply, aboutPage(visitOf(request))));
  app.get('/poster', site.limits.search, (request, reply) =>
    sendPage(reply, posterPage(visitOf(request), originOf(request))),
  );
  app.get('/robots.txt', (_request, reply) => reply.type('text/plain').send('User-agent: *\nDisallow: /\n'));
  app.get('/site.css', (_request, reply) =>
    reply.type('text/css; charset=utf-8').header('cache-control', 'public, max-age=86400').send(STYLESHEET),
  );

  app.get('/search', site.limits.search, async (request, reply) => {
    const visit = visitOf(request);
    const { q: query = '', town } = visit.parameters;
    const results = namesSomeone(query) ? await findPeople(site, { query, town }) : undefined;
    return sendPage(reply, searchPage(visit, results));
  });

  app.get('/person/:token', site.limits.page, async (request, reply) =>
    sendPage(reply, personPage(visitOf(request), await personAsked(site, request))),
  );

  app.get('/person/:token/feed', site.limits.page, async (request, reply) => {
    const feed = personFeed(visitOf(request), originOf(request), await personAsked(site, request));
    return reply.type('application/atom+xml; charset=utf-8').send(feed);
  });

  app.get('/person/:token/photo/:hash', site.limits.photo, async (request, reply) => {
    const { hash } = request.params as { hash: string };
    const { found } = await personAsked(site, request);
    const photo = found.photos.some((own) => own.hash === hash) && (await readPhoto(site.registry.store.read, hash));
    if (!photo) throw refusal(404);
    const isSmall = visitOf(request).parameters.size === 'small';
    return reply.type(PHOTO_MEDIA_TYPE).send(isSmall ? await makeThumbnail(photo) : photo);
  });
}
