import type { FastifyRequest } from 'fastify';
import { type SearchRequest, searchPeople } from '../../matching/search/search.ts';
import type { Registry } from '../../registry/registry.ts';
import type { Shown } from './pages/person-parts.ts';
import type { Results } from './pages/search-page.ts';
import type { PersonLinks } from './person-links.ts';
import { type Limits, refusal } from './replies.ts';

export interface Site {
  registry: Registry;
  links: PersonLinks;
  limits: Limits;
}

/** There is no second page of results. */
export const MAX_RESULTS = 10;

export async function findPeople(
  { registry, links }: Site,
  request: Pick<SearchRequest, 'query' | 'filter' | 'leastScore'>,
): Promise<Results> {
  const asked = { ...request, audience: 'public', brief: true, limit: MAX_RESULTS } as const;
  const { hits, complete } = await searchPeople(registry, asked);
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
