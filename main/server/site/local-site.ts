import { type AddressInfo, isIPv6 } from 'node:net';
import { networkInterfaces } from 'node:os';
import { Registry as Metrics } from 'prom-client';
import { Failure, messageOf } from '../../../shared/failure.ts';
import type { Node } from '../../node/node.ts';
import { hasErrorCode } from '../../node/private-files.ts';
import { createHttpApp } from '../http-app.ts';
import { createLog } from '../log.ts';
import { addPublicSite } from './site.ts';

export interface LocalSite {
  port: number;
  /** Where phones find it, likeliest first. */
  addresses(): string[];
  close(): Promise<void>;
}

const WIRELESS = /^(wl|ap|uap|wi-?fi)/i;
const VIRTUAL = /^(docker|br-|veth|virbr|vmnet|vbox|vethernet|tun|utun|tailscale)/i;

const EVERY_ADDRESS = '0.0.0.0';

function addressesOn(host: string, port: number): string[] {
  if (host !== EVERY_ADDRESS) return [new URL(`http://${isIPv6(host) ? `[${host}]` : host}:${port}`).origin];
  const rank = (name: string): number => Number(VIRTUAL.test(name)) - Number(WIRELESS.test(name));
  return Object.entries(networkInterfaces())
    .sort(([a], [b]) => rank(a) - rank(b))
    .flatMap(([, addresses]) => addresses ?? [])
    .filter(({ family, internal }) => family === 'IPv4' && !internal)
    .map(({ address }) => new URL(`http://${address}:${port}`).origin);
}

/** The public site and nothing else, for every network that this computer is on unless PEOPLE_FINDER_LISTEN_HOST names one. */
export async function startLocalSite(node: Node, port: number): Promise<LocalSite> {
  const context = { node, log: createLog('error'), metrics: new Metrics(), flags: {} };
  const app = await createHttpApp(context, {});
  await app.register((scope) => addPublicSite(scope, context));
  const host = process.env.PEOPLE_FINDER_LISTEN_HOST || EVERY_ADDRESS;
  await app.listen({ host, port }).catch(async (error: unknown) => {
    await app.close();
    const cause = hasErrorCode(error, 'EADDRINUSE') ? 'another program is using it' : messageOf(error);
    throw new Failure('public-port-unusable', `The public site cannot listen on port ${port}: ${cause}.`);
  });
  const bound = (app.server.address() as AddressInfo).port;
  return {
    port: bound,
    addresses: () => addressesOn(host, bound),
    async close() {
      const closing = app.close();
      // A phone that walked out of range would otherwise hold the console open.
      app.server.closeAllConnections();
      await closing;
    },
  };
}
