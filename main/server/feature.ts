import type { FastifyInstance } from 'fastify';
import type { Logger } from 'pino';
import type { Registry as Metrics } from 'prom-client';
import type { Node } from '../node/node.ts';

export interface ServerContext {
  node: Node;
  /** Structured and kept for long: never give it names, queries, addresses or record text. */
  log: Logger;
  /** What `/metrics` reports. */
  metrics: Metrics;
  /** The `server` command's flags, under Commander's camelCase names. A file in `cli/server-commands/` may add some. */
  flags: Readonly<Record<string, unknown>>;
}

/**
 * One part of the central server. Each file in `features/` exports one as `feature`.
 * Background work must end when its signal aborts; if it throws, it is logged and started again.
 */
export interface ServerFeature {
  /** Runs in a Fastify scope of its own, so hooks, parsers and error handlers do not leak. */
  routes?(app: FastifyInstance, context: ServerContext): void | Promise<void>;
  /** Runs in every server process. */
  run?(context: ServerContext, signal: AbortSignal): Promise<void>;
  /** Runs in one process at a time of those that share a database; another takes over if it dies. */
  runAlone?(context: ServerContext, signal: AbortSignal): Promise<void>;
}
