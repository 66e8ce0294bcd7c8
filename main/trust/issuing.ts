import { createPublicKey, type KeyObject } from 'node:crypto';
import { Failure } from '../../shared/failure.ts';
import { isStaffRole, type Role } from '../../shared/roles.ts';
import { DAY, SECOND } from '../../shared/time.ts';
import type { Node } from '../node/node.ts';
import { publishCertificate } from '../registry/authority-actions.ts';
import { retentionStart } from '../registry/steady-clock.ts';
import { type Certificate, checkedName, issueCertificate } from './certificates.ts';
import { chainOf, endOf, findCertificate, isIssuedHere, stateOf } from './certified-keys.ts';
import { fingerprintOf, generatePrivateKey, type Signer } from './keys.ts';
import { writePkcs12 } from './pkcs12.ts';
import { readSigningRequest } from './signing-request.ts';

export interface StaffTerms {
  name: string;
  role: Role;
  days: number;
}

/** A clock that is behind must not give a certificate that expires as soon as the date is put right. */
async function endAfter({ store, clock }: Node, days: number): Promise<number> {
  return (await retentionStart(store.read, clock)) + days * DAY;
}

/** Certifies a key that has no certificate yet. `by` is the coordinator who asked; by default, the centre itself. */
export async function certifyKey(
  node: Node,
  { name, role, days }: StaffTerms,
  publicKey: KeyObject,
  by?: Signer,
): Promise<Certificate> {
  const validity = { notBefore: node.clock.now(), notAfter: await endAfter(node, days) };
  const certificate = issueCertificate(node.identity, { name, role, publicKey, ...validity });
  await publishCertificate(node.registry, certificate.pem, by?.fingerprint);
  return certificate;
}

/**
 * A request for a key that this centre has certified is a renewal. Anyone can hand in a copy of another's request, so only
 * the command line may give such a key another name.
 */
export async function certifyRequest(
  node: Node,
  terms: StaffTerms,
  request: Buffer,
  by?: Signer,
): Promise<Certificate> {
  const publicKey = readSigningRequest(request);
  const known = (await node.registry.trust()).key(fingerprintOf(publicKey));
  if (!known) return certifyKey(node, terms, publicKey, by);
  if (by && known.certificate.name !== checkedName(terms.name, terms.role)) {
    throw new Failure(
      'key-in-use',
      `This key already has a certificate, for ${known.certificate.name}. Ask for a request with a new key.`,
    );
  }
  return renewCertificate(node, known.certificate.serial, terms, by);
}

/** The key exists only in the file that is returned. */
export async function issueKeyFile(
  node: Node,
  terms: StaffTerms,
  passphrase: string,
  by?: Signer,
): Promise<{ certificate: Certificate; file: Buffer }> {
  const privateKey = await generatePrivateKey();
  const certificate = await certifyKey(node, terms, createPublicKey(privateKey), by);
  return { certificate, file: writePkcs12({ privateKey, chain: await chainOf(node, certificate) }, passphrase) };
}

/** A new certificate for the same key, so that its holder keeps their account and their records. */
export async function renewCertificate(
  node: Node,
  serial: string,
  terms: Partial<StaffTerms> & { days: number },
  by?: Signer,
): Promise<Certificate> {
  const { fingerprint, publicKey } = await findCertificate(node, serial);
  const trust = await node.registry.trust();
  const key = trust.key(fingerprint);
  const now = node.clock.now();
  if (!key || !isIssuedHere(node, key) || !isStaffRole(key.certificate.role)) {
    throw new Failure('not-allowed', 'Only the centre that issued a certificate can renew it.');
  }
  if (stateOf(trust, fingerprint, now) === 'revoked') {
    throw new Failure(
      'certificate-revoked',
      `The key of ${key.signatory.name} was revoked, and stays so. Issue a certificate for a new key.`,
    );
  }
  const { role: held, notBefore: lastStart } = key.certificate;
  const { name = key.certificate.name, role = held } = terms;
  if (by?.fingerprint === fingerprint && role !== held)
    throw new Failure('own-certificate', 'Another coordinator must change your own role.');
  const certificate = issueCertificate(node.identity, {
    ...{ name, role, publicKey },
    // The latest start decides the role, and X.509 counts whole seconds.
    notBefore: Math.abs(now - lastStart) < SECOND ? lastStart + SECOND : now,
    // Were it to end sooner, the earlier certificate and its role would come back into force.
    notAfter: Math.max(await endAfter(node, terms.days), endOf(key)),
  });
  await publishCertificate(node.registry, certificate.pem, by?.fingerprint);
  return certificate;
}
