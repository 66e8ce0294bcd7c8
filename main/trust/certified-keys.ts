import { type CertifiedKey, EXPIRY_WARNING_DAYS } from '../../shared/api/certificates.ts';
import { Failure } from '../../shared/failure.ts';
import { isStaffRole } from '../../shared/roles.ts';
import { DAY } from '../../shared/time.ts';
import type { Node } from '../node/node.ts';
import type { KnownKey, TrustGraph } from '../registry/trust-graph.ts';
import { readServerKey } from '../server/server-keys.ts';
import type { Certificate } from './certificates.ts';

const STATE_ORDER: readonly CertifiedKey['state'][] = ['expiring', 'valid', 'expired', 'revoked'];

/** A renewal never ends before the certificate that it follows, so this is when the key stops working. */
export function endOf({ certificates }: KnownKey): number {
  return Math.max(...certificates.map(({ notAfter }) => notAfter));
}

export function stateOf(trust: TrustGraph, fingerprint: string, now: number): 'valid' | 'expired' | 'revoked' {
  const standing = trust.standingOf(fingerprint, now);
  if (standing?.lapsed) return 'expired';
  return standing && !standing.revoked ? 'valid' : 'revoked';
}

export function isIssuedHere(node: Node, { certificates }: KnownKey): boolean {
  return certificates.some(
    ({ issuerFingerprint, role }) => isStaffRole(role) && issuerFingerprint === node.registry.centre.fingerprint,
  );
}

export async function holdsRoot(node: Node): Promise<boolean> {
  return (await readServerKey(node.store.read, 'root')) !== undefined;
}

/** Every key that a trusted authority has certified: this centre's staff first, and those who need attention first among them. */
export async function listCertifiedKeys(node: Node): Promise<CertifiedKey[]> {
  const { read } = node.store;
  const trust = await node.registry.trust();
  const now = node.clock.now();
  const isRoot = await holdsRoot(node);
  const accounts = new Set(
    (await read.selectFrom('accounts').select('fingerprint').execute()).map((row) => row.fingerprint),
  );
  const distrusted = await distrustedEntries(node);

  function describe(key: KnownKey): CertifiedKey {
    const { serial, fingerprint, notBefore, issuerFingerprint } = key.certificate;
    const { name, role } = trust.standingOf(fingerprint, now)?.signatory ?? key.signatory;
    const state = stateOf(trust, fingerprint, now);
    const notAfter = endOf(key);
    const issuedHere = isIssuedHere(node, key);
    return {
      ...{ serial, fingerprint, name, role, notBefore, notAfter, issuedHere },
      earlierSerials: key.certificates.map((each) => each.serial).filter((each) => each !== serial),
      issuer: trust.signatory(issuerFingerprint)?.name ?? '',
      state: state === 'valid' && notAfter - now <= EXPIRY_WARNING_DAYS * DAY ? 'expiring' : state,
      canRevoke: issuedHere || isRoot,
      hasAccount: accounts.has(fingerprint),
      revocation: key.revocation && { at: key.revocation.at, reason: key.revocation.reason },
      distrusted: (isStaffRole(role) ? [fingerprint] : trust.keysUnder(fingerprint)).reduce(
        (sum, each) => sum + (distrusted.get(each) ?? 0),
        0,
      ),
    };
  }

  return trust
    .keys()
    .filter(
      ({ certificate: { fingerprint, issuerFingerprint } }) =>
        fingerprint !== issuerFingerprint && fingerprint !== node.registry.centre.fingerprint,
    )
    .map(describe)
    .sort(
      (a, b) =>
        Number(b.issuedHere) - Number(a.issuedHere) ||
        STATE_ORDER.indexOf(a.state) - STATE_ORDER.indexOf(b.state) ||
        a.name.localeCompare(b.name),
    );
}

/** By signer. */
export async function distrustedEntries({ store }: Node): Promise<Map<string, number>> {
  const rows = await store.read
    .selectFrom('batches')
    .select(({ fn }) => ['signer', fn.sum('entry_count').as('entries')])
    .where('standing', '=', 'revoked')
    .groupBy('signer')
    .execute();
  return new Map(rows.map(({ signer, entries }) => [signer, Number(entries)]));
}

/** The serial may be written as any tool prints it: in either case, with colons, or after `serial=` or `0x`. */
export async function findCertificate(node: Node, serial: string): Promise<Certificate> {
  const wanted = serial.toLowerCase().replace(/^\s*(serial=|0x)|[\s:]/g, '');
  const certificates = (await node.registry.trust()).keys().flatMap((key) => key.certificates);
  const found = certificates.find((each) => each.serial === wanted);
  if (!found)
    throw new Failure('not-found', `No certificate has the serial ${serial}. "people-finder cert list" shows them.`);
  return found;
}

/** Leaf first. */
export async function chainOf(node: Node, leaf: Certificate): Promise<[Certificate, ...Certificate[]]> {
  return [leaf, ...(await node.registry.trust()).chainOf(leaf.issuerFingerprint)];
}

export async function chainPemOf(node: Node, serial: string): Promise<string> {
  return (await chainOf(node, await findCertificate(node, serial))).map(({ pem }) => pem).join('');
}
