import type { FastifyReply, RouteShorthandOptions } from 'fastify';
import { MINUTE } from '../../../shared/time.ts';
import { DEFAULT_REQUESTS_PER_MINUTE } from '../http-app.ts';
import type { Html } from './html.ts';

/** Requests a minute from one address, on each route. Mobile carriers put many phones behind one address. */
export const RATES = { search: 60, page: 120, photo: 600, write: 20 };

export type Limits = Record<keyof typeof RATES, RouteShorthandOptions>;

/** The site's limits rise and fall with the server's own `--rate-limit`. */
export function limitsFor(requestsPerMinute = DEFAULT_REQUESTS_PER_MINUTE): Limits {
  const limits = Object.entries(RATES).map(([kind, rate]) => {
    const max = Math.ceil((rate * requestsPerMinute) / DEFAULT_REQUESTS_PER_MINUTE);
    return [kind, { config: { rateLimit: { max, timeWindow: MINUTE } } }];
  });
  return Object.fromEntries(limits);
}

export function sendPage(reply: FastifyReply, page: Html): FastifyReply {
  return reply.type('text/html; charset=utf-8').send(page.text);
}

/** The request is at fault. The site's error page shows no message, only what the status means. */
export function refusal(statusCode: number, cause?: unknown): Error {
  return Object.assign(new Error('The request was refused.', { cause }), { statusCode });
}
