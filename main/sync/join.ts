import { DEFAULT_CENTRE_NAME } from '../node/identity.ts';
import { type Node, renameCentre } from '../node/node.ts';
import { addAnchor, publishCertificate } from '../registry/authority-actions.ts';
import { checkRootUnused, retireRoot } from '../server/root.ts';
import { readServerKey } from '../server/server-keys.ts';
import { type Certificate, readCertificate } from '../trust/certificates.ts';
import type { Channel } from './channel.ts';
import { type DialOptions, dial } from './dial.ts';
import { type Invitation, readInvitation } from './invitation.ts';
import { exchangeKeys } from './key-exchange.ts';
import { homeRoot, isCentreUnder, readMembership } from './membership.ts';
import { checkHead, protocolFailure } from './message.ts';
import { updatePeer } from './peers.ts';
import { isProof, prove, serverProof, welcome, wrongServer } from './proof.ts';

export interface Joined {
  url: string;
  /** This centre's name in the deployment. */
  name: string;
  /** Fingerprints. */
  server: string;
  root: string;
}

/** Enrols this centre with a server, or gives a centre that is already enrolled a further server or a new address. */
export async function joinServer(node: Node, pasted: string, options: DialOptions = {}): Promise<Joined> {
  const invitation = readInvitation(pasted);
  const ownRoot = await readServerKey(node.store.read, 'root');
  const leavesOwnRoot = ownRoot && readCertificate(ownRoot.certificate).fingerprint !== invitation.root;
  if (leavesOwnRoot) await checkRootUnused(node);

  const channel = await dial(invitation.url, options);
  const { root, server, certificate } = await channel.handshake(() => enrol(node, channel, invitation));
  channel.close();

  if (leavesOwnRoot) await retireRoot(node);
  await addAnchor(node.registry, root.pem);
  for (const { pem } of [server, certificate]) await publishCertificate(node.registry, pem);
  if (leavesOwnRoot || node.identity.certificate.name === DEFAULT_CENTRE_NAME)
    await renameCentre(node, certificate.name);
  await node.store.write(async (tx) => {
    await homeRoot.write(tx, root.fingerprint);
    // An address leads to one server, so a server that was set up afresh there takes the old one's place.
    await tx.db.updateTable('sync_peers').set({ url: null }).where('url', '=', invitation.url).execute();
    await updatePeer(tx, server.fingerprint, () => ({
      url: invitation.url,
      certificate: server.pem,
      contact_at: node.clock.now(),
    }));
  });
  return { url: invitation.url, name: certificate.name, server: server.fingerprint, root: root.fingerprint };
}

async function enrol(
  node: Node,
  channel: Channel,
  invitation: Invitation,
): Promise<Record<'root' | 'server' | 'certificate', Certificate>> {
  const { transcript } = await exchangeKeys(channel, 'client', true);
  const { head, body } = checkHead(serverProof, await channel.next());
  const [root, server] = [readCertificate(head.root ?? ''), readCertificate(head.certificate ?? '')];
  const isInvited = root.fingerprint === invitation.root && server.fingerprint === invitation.server;
  // The secret goes to nobody who has not proved to be the server that issued it.
  if (!isInvited || !isCentreUnder(server, root) || !isProof('server', transcript, server.publicKey, body)) {
    throw wrongServer(invitation.url);
  }
  const own = (await readMembership(node, root.fingerprint))?.certificate ?? node.identity.certificate;
  void channel.send(
    { key: own.fingerprint, certificate: own.pem, invitation: invitation.secret },
    prove('client', transcript, node.identity.privateKey),
  );
  const certificate = readCertificate(checkHead(welcome, await channel.next()).head.certificate);
  if (certificate.fingerprint !== own.fingerprint || !isCentreUnder(certificate, root)) {
    throw protocolFailure("the certificate it sent is not the root's for this centre");
  }
  return { root, server, certificate };
}
