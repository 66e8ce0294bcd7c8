import type { FastifyRequest } from 'fastify';
import { findWording, preferredWording, type Wording } from './wording.ts';

export const INTENTS = ['seek', 'inform', 'safe'] as const;
/** Which of the three doors on the first page the visitor came through. */
export type Intent = (typeof INTENTS)[number];

/** Longer values of an address are cut, so that one cannot swell the page that repeats it. */
export const LONGEST_PARAMETER = 100;
const PARAMETERS = ['q', 'town', 'name', 'intent', 'type', 'note', 'from', 'done', 'size'] as const;
type Parameters = Partial<Record<(typeof PARAMETERS)[number] | 'lang', string>>;

/** One request, as the pages need it. With no cookies, a chosen language travels in every link. */
export interface Visit extends Wording {
  path: string;
  parameters: Parameters;
  intent: Intent;
  link(path: string, parameters?: Parameters): string;
}

export function visitOf(request: FastifyRequest): Visit {
  const query = (request.query ?? {}) as Record<string, string | string[] | undefined>;
  const parameters: Parameters = {};
  for (const name of [...PARAMETERS, 'lang'] as const) {
    const given = query[name];
    const value = Array.isArray(given) ? given[0] : given;
    if (value) parameters[name] = value.slice(0, LONGEST_PARAMETER).toWellFormed();
  }
  const chosen = findWording(parameters.lang);
  parameters.lang = chosen?.language;
  return {
    ...(chosen ?? preferredWording(request.headers['accept-language'])),
    path: request.url.split('?', 1).join(''),
    parameters,
    intent: INTENTS.find((intent) => intent === parameters.intent) ?? 'seek',
    link(path, given) {
      const entries = Object.entries({ lang: parameters.lang, ...given }).filter(([, value]) => value);
      return entries.length === 0 ? path : `${path}?${new URLSearchParams(entries as [string, string][])}`;
    },
  };
}
