import type { FastifyReply, RouteShorthandOptions } from 'fastify';
import { MINUTE } from '../../../shared/time.ts';
import type { Html } from './html.ts';

/** Requests a minute from one address, on each route. Mobile carriers put many phones behind one address. */
export const RATES = { search: 60, page: 120, photo: 600, write: 20 };

export function limitedTo(max: number): RouteShorthandOptions {
  return { config: { rateLimit: { max, timeWindow: MINUTE } } };
}

export function sendPage(reply: FastifyReply, page: Html): FastifyReply {
  return reply.type('text/html; charset=utf-8').send(page.text);
}

/** The request is at fault. The site's error page shows no message, only what the status means. */
export function refusal(statusCode: number, cause?: unknown): Error {
  return Object.assign(new Error('The request was refused.', { cause }), { statusCode });
}
