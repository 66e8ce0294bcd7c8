import type { AddressInfo } from 'node:net';
import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import { Failure } from '../../shared/failure.ts';
import { hasErrorCode } from '../node/private-files.ts';
import { defineSetting } from '../store/settings.ts';
import type { Store } from '../store/store.ts';
import { LOOPBACK } from './guard.ts';

const ANY_PORT = 0;

/** A browser keeps the language and theme by port, so the console comes back on the same one when it can. */
const lastPortSetting = defineSetting('console-port', z.number().int(), ANY_PORT);

async function tryPort(app: FastifyInstance, port: number): Promise<number | undefined> {
  try {
    await app.listen({ host: LOOPBACK, port });
    return (app.server.address() as AddressInfo).port;
  } catch (error) {
    if (hasErrorCode(error, 'EADDRINUSE', 'EACCES')) return undefined;
    throw error;
  }
}

/** Listens on loopback only, and gives the port. */
export async function listenOnLoopback(
  app: FastifyInstance,
  store: Store,
  chosen: number | undefined,
): Promise<number> {
  const lastPort = await lastPortSetting.read(store.read);
  const port =
    (await tryPort(app, chosen ?? lastPort)) ?? (chosen === undefined ? await tryPort(app, ANY_PORT) : undefined);
  if (port === undefined) {
    throw new Failure(
      'port-unavailable',
      `Port ${chosen} is in use or not allowed. Choose another with --port, or leave it out.`,
    );
  }
  if (chosen === undefined && port !== lastPort) await store.write((tx) => lastPortSetting.write(tx, port));
  return port;
}
