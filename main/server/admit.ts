import { Failure } from '../../shared/failure.ts';
import type { Node } from '../node/node.ts';
import { publishCertificate } from '../registry/authority-actions.ts';
import type { Channel } from '../sync/channel.ts';
import { exchangeKeys } from '../sync/key-exchange.ts';
import { certificateUnder, checkPeer, isCentreUnder, type Membership, unknownCentre } from '../sync/membership.ts';
import { checkHead } from '../sync/message.ts';
import { clientProof, isProof, prove } from '../sync/proof.ts';
import { readCertificate } from '../trust/certificates.ts';
import { redeemInvitation } from './invitations.ts';

export interface Admitted {
  fingerprint: string;
  /** It came with an invitation, and has had its answer. */
  joined: boolean;
}

/** The server's half of the handshake. It throws for anyone who is not to be served. */
export async function admit(node: Node, channel: Channel, { root, certificate: own }: Membership): Promise<Admitted> {
  const { transcript, introduce } = await exchangeKeys(channel, 'server');
  void channel.send(
    introduce ? { certificate: own.pem, root: root.pem } : {},
    prove('server', transcript, node.identity.privateKey),
  );

  const { head, body: signature } = checkHead(clientProof, await channel.next());
  const { key: fingerprint, invitation } = head;
  const known = await certificateUnder(node.store.read, fingerprint, root);
  const certificate = known ?? (head.certificate === undefined ? undefined : readCertificate(head.certificate));
  if (certificate?.fingerprint !== fingerprint || !isProof('client', transcript, certificate.publicKey, signature)) {
    throw unknownCentre();
  }
  if (fingerprint === own.fingerprint) throw new Failure('joins-itself', 'A server cannot link to itself.');

  // A further server, or one restored from a backup, learns here of a centre that the root has certified.
  if (!known && isCentreUnder(certificate, root)) await publishCertificate(node.registry, certificate.pem);
  if (isCentreUnder(certificate, root)) await checkPeer(node, fingerprint);
  else if (invitation === undefined) throw unknownCentre();

  if (invitation !== undefined) {
    await channel.send({ certificate: (await redeemInvitation(node, invitation, certificate, root)).pem });
  }
  return { fingerprint, joined: invitation !== undefined };
}
