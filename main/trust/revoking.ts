import { Failure } from '../../shared/failure.ts';
import type { Node } from '../node/node.ts';
import { adoptWork, type RevocationTerms, revokeKey } from '../registry/authority-actions.ts';
import { openRoot } from '../server/root.ts';
import type { Certificate } from './certificates.ts';
import { distrustedEntries, findCertificate, holdsRoot } from './certified-keys.ts';
import { type Signer, signerOf } from './keys.ts';
import { writeRevocationList } from './revocation-list.ts';

/** Revokes the certificate's key, and so every certificate for it: as this centre if it was the issuer, or else as the root. */
export async function revokeCertificate(
  node: Node,
  serial: string,
  terms: Omit<RevocationTerms, 'by'>,
  by?: Signer,
): Promise<Certificate> {
  const { registry } = node;
  const certificate = await findCertificate(node, serial);
  const { fingerprint, issuerFingerprint } = certificate;
  if (fingerprint === by?.fingerprint)
    throw new Failure('own-certificate', 'Another coordinator must revoke your own certificate.');
  if (fingerprint === registry.centre.fingerprint)
    throw new Failure('not-allowed', 'A centre cannot revoke its own key.');
  const isRootsTurn = issuerFingerprint !== registry.centre.fingerprint && (await holdsRoot(node));
  const authority = isRootsTurn ? signerOf((await openRoot(node)).privateKey) : registry.centre;
  await revokeKey(registry, authority, fingerprint, { ...terms, by: by?.fingerprint });
  return certificate;
}

/** Returns how many entries got their power back. */
export async function adoptWorkOf(node: Node, serial: string, by: Signer): Promise<number> {
  const { fingerprint } = await findCertificate(node, serial);
  const distrusted = await distrustedEntries(node);
  await adoptWork(node.registry, by, fingerprint);
  return (await node.registry.trust()).keysUnder(fingerprint).reduce((sum, key) => sum + (distrusted.get(key) ?? 0), 0);
}

/** This centre's list and, on the server that holds the root, the root's after it. */
export async function revocationListOf(node: Node): Promise<string> {
  const keys = (await node.registry.trust()).keys();
  const authorities = [node.identity, ...((await holdsRoot(node)) ? [await openRoot(node)] : [])];
  const lists = authorities.map((authority) => {
    const revoked = keys.flatMap(({ certificates, revocation }) =>
      certificates
        .filter(({ issuerFingerprint }) => issuerFingerprint === authority.certificate.fingerprint)
        .flatMap(({ serial }) => (revocation ? [{ serial, revokedAt: revocation.at }] : [])),
    );
    return writeRevocationList(authority, revoked, node.clock.now());
  });
  return lists.join('');
}
