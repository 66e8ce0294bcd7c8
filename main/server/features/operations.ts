import { hash, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import type { FastifyRequest } from 'fastify';
import { collectDefaultMetrics, Gauge } from 'prom-client';
import { SECOND } from '../../../shared/time.ts';
import { VERSION } from '../../../shared/version.ts';
import { startHousekeeping } from '../../registry/housekeeping.ts';
import { lastBatchSeq } from '../../registry/log-reader.ts';
import { isLoopback } from '../../sync/invitation.ts';
import { pause } from '../../sync/waiting.ts';
import type { ServerFeature } from '../feature.ts';

const HEALTH_PATIENCE_MS = 2 * SECOND;

export const feature: ServerFeature = {
  routes(app, { node, metrics, flags }) {
    collectDefaultMetrics({ register: metrics });
    const batches: Gauge = new Gauge({
      name: 'people_finder_batches',
      help: 'Signed batches in the log',
      registers: [metrics],
      collect: async () => batches.set(await lastBatchSeq(node.store.read)),
    });

    app.get('/healthz', { config: { rateLimit: false } }, async (_request, reply) => {
      const answered = new AbortController();
      const database = lastBatchSeq(node.store.read).then(
        () => true,
        () => false,
      );
      const healthy = await Promise.race([database, pause(HEALTH_PATIENCE_MS, answered.signal)]);
      answered.abort();
      reply.code(healthy ? 200 : 503).header('cache-control', 'no-store');
      return { status: healthy ? 'ok' : 'database-unreachable', version: VERSION };
    });

    app.get('/metrics', async (request, reply) => {
      if (mayReadMetrics(request, flags.behindProxy === true))
        return reply.type(metrics.contentType).send(await metrics.metrics());
      const message =
        'Metrics need the bearer token in PEOPLE_FINDER_METRICS_TOKEN, or a direct request over loopback.';
      return reply.code(403).send({ error: 'not-allowed', message });
    });
  },

  async runAlone({ node, log }, signal) {
    const stop = startHousekeeping(node.registry, (err) => log.error({ err }, 'housekeeping failed'));
    if (!signal.aborted) await once(signal, 'abort');
    await stop();
  },
};

function mayReadMetrics({ headers, socket }: FastifyRequest, behindProxy: boolean): boolean {
  const token = process.env.PEOPLE_FINDER_METRICS_TOKEN;
  const digest = (text = ''): Buffer => hash('sha256', text, 'buffer');
  if (token) return timingSafeEqual(digest(headers.authorization), digest(`Bearer ${token}`));
  // Through a proxy on the same machine, everyone comes from loopback.
  return !behindProxy && !headers['x-forwarded-for'] && !headers.forwarded && isLoopback(socket.remoteAddress ?? '');
}
