import { Failure } from '../../shared/failure.ts';
import type { Node } from '../node/node.ts';
import { isLoopback } from '../sync/invitation.ts';
import { createLog } from './log.ts';
import { type RunningServer, startServer } from './server.ts';
import { certificateFromRoot, readSuppliedCertificate, type TlsFiles } from './tls.ts';

export interface ServeFlags {
  host: string;
  port: number;
  tls?: boolean;
  tlsName?: string[];
  tlsCert?: string;
  tlsKey?: string;
  behindProxy?: boolean;
  rateLimit?: number;
  logLevel: string;
}

/** Starts the server as the `server` command's flags describe it. */
export async function serve(node: Node, flags: ServeFlags): Promise<RunningServer> {
  const { host, port, behindProxy, rateLimit, logLevel } = flags;
  const tls = await chooseTls(node, flags);
  return startServer({
    node,
    host,
    port,
    tls,
    behindProxy,
    requestsPerMinute: rateLimit,
    log: createLog(logLevel),
    flags: { ...flags },
  });
}

export async function chooseTls(
  node: Node,
  flags: Omit<ServeFlags, 'port' | 'logLevel'>,
): Promise<TlsFiles | undefined> {
  const { host, tls, tlsName = [], tlsCert, tlsKey, behindProxy } = flags;
  if (tlsCert && tlsKey) return readSuppliedCertificate(tlsCert, tlsKey);
  if (tlsCert || tlsKey) throw new Failure('usage', '--tls-cert and --tls-key go together.');
  if (!tls && tlsName.length === 0 && (behindProxy || isLoopback(host))) return undefined;
  return certificateFromRoot(node, host === '0.0.0.0' || host === '::' ? tlsName : [host, ...tlsName]);
}
