import type { FastifyRequest } from 'fastify';
import type { PublicRequest, PublicSearch } from '../../matching/search/public-search.ts';
import type { Registry } from '../../registry/registry.ts';
import type { Shown } from './pages/person-parts.ts';
import type { Results } from './pages/search-page.ts';
import type { PersonLinks } from './person-links.ts';
import { type Limits, refusal } from './replies.ts';

export interface Site {
  registry: Registry;
  search: PublicSearch;
  links: PersonLinks;
  limits: Limits;
}

/** There is no second page of results. */
export const MAX_RESULTS = 10;

export async function findPeople({ search, links }: Site, request: PublicRequest): Promise<Results> {
  const { hits, complete } = await search({ ...request, limit: MAX_RESULTS });
  const matches = hits.map(({ found, num, score }) => ({ found, score, path: links.pathAt(num) }));
  return { matches, complete, capped: hits.length === MAX_RESULTS };
}

/** The person that a `/person/:token` route is about. */
export async function personAsked({ links }: Site, request: FastifyRequest): Promise<Shown> {
  const { token } = request.params as { token: string };
  const found = await links.follow(token);
  if (!found) throw refusal(404);
  return { found, path: `/person/${token}` };
}
