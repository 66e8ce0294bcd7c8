import { Failure } from '../../shared/failure.ts';
import type { Node } from '../node/node.ts';
import { readCertificate } from '../trust/certificates.ts';
import { type DialOptions, dial } from './dial.ts';
import { exchangeKeys } from './key-exchange.ts';
import { checkPeer, readMembership } from './membership.ts';
import { readPeer, type ServerRow } from './peers.ts';
import { isProof, prove, wrongServer } from './proof.ts';
import { Session } from './session.ts';

export interface ConnectOptions extends DialOptions {
  /** Each session as it starts, before its first exchange is over. */
  onSession?(session: Session): void;
  onChange?(): void;
}

/** Connects to a server and completes one exchange. The session then stays live until it is closed. */
export async function exchangeWith(node: Node, server: ServerRow, options: ConnectOptions = {}): Promise<Session> {
  try {
    return await attempt(node, server, options, false);
  } catch (error) {
    // Our certificate is left out at first, to save bytes. A further or a restored server may not have it yet.
    if (error instanceof Failure && error.code === 'unknown-centre') return attempt(node, server, options, true);
    throw error;
  }
}

async function attempt(
  node: Node,
  server: ServerRow,
  options: ConnectOptions,
  showCertificate: boolean,
): Promise<Session> {
  await checkPeer(node, server.fingerprint);
  const { publicKey, issuerFingerprint } = readCertificate(server.certificate);
  const certificate = showCertificate ? (await readMembership(node, issuerFingerprint))?.certificate.pem : undefined;
  const peer = { ...(await readPeer(node.store.read, server.fingerprint)), text_only: server.text_only };

  const channel = await dial(server.url, options);
  await channel.handshake(async () => {
    const { transcript } = await exchangeKeys(channel, 'client');
    if (!isProof('server', transcript, publicKey, (await channel.next()).body)) throw wrongServer(server.url);
    void channel.send(
      { key: node.registry.centre.fingerprint, certificate },
      prove('client', transcript, node.identity.privateKey),
    );
  });

  const session = new Session({ node, channel, peer, onChange: options.onChange });
  options.onSession?.(session);
  try {
    await session.exchanged;
    return session;
  } catch (error) {
    throw await session.close(error);
  }
}
