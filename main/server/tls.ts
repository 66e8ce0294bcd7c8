import { createPublicKey, generateKeyPairSync, type KeyObject, randomBytes, X509Certificate } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { isIP } from 'node:net';
import { hostname, networkInterfaces } from 'node:os';
import { createSecureContext } from 'node:tls';
import { domainToASCII } from 'node:url';
import forge from 'node-forge';
import { Failure, messageOf } from '../../shared/failure.ts';
import { DAY } from '../../shared/time.ts';
import type { Node } from '../node/node.ts';
import { readMembership } from '../sync/membership.ts';
import type { Authority } from '../trust/certificates.ts';
import {
  type Asn1,
  childOf,
  fromDer,
  integer,
  octets,
  oid,
  primitive,
  sequence,
  signatureAlgorithm,
  signedPem,
  tagged,
  toDer,
} from '../trust/der.ts';
import { ensureRoot, openRoot } from './root.ts';
import { readServerKey, writeServerKey } from './server-keys.ts';

/** The longest that Apple's systems accept from a private authority. */
const VALID_MS = 825 * DAY;
const RENEW_WHEN_LEFT_MS = 400 * DAY;
const OID = {
  commonName: '2.5.4.3',
  alternativeName: '2.5.29.17',
  authorityKeyId: '2.5.29.35',
  purposes: '2.5.29.37',
  serverAuth: '1.3.6.1.5.5.7.3.1',
};
const NAME_TAG = { dns: 2, ip: 7 };

// Exported by node-forge, but missing from its type declarations.
const { bytesFromIP } = forge.util as unknown as { bytesFromIP(ip: string): string };

export interface TlsFiles {
  key: string;
  cert: string;
}

export async function readSuppliedCertificate(certFile: string, keyFile: string): Promise<TlsFiles> {
  try {
    const files = { cert: await readFile(certFile, 'utf8'), key: await readFile(keyFile, 'utf8') };
    createSecureContext(files);
    return files;
  } catch (error) {
    throw new Failure(
      'bad-tls-files',
      `${certFile} and ${keyFile} are not a PEM certificate and its key: ${messageOf(error)}`,
    );
  }
}

/** A TLS certificate under the deployment's root, for this machine's names and the given ones. It is kept until they change. */
export async function certificateFromRoot(node: Node, extraNames: string[]): Promise<TlsFiles> {
  await ensureRoot(node);
  const addresses = Object.values(networkInterfaces()).flatMap((each) => each?.map(({ address }) => address) ?? []);
  const names = [...extraNames, hostname(), 'localhost', ...addresses.filter((address) => !address.startsWith('fe80:'))]
    .map((name) => (isIP(name) ? name : domainToASCII(name)))
    .filter((name) => name !== '');
  const now = node.clock.now();

  const stored = await readServerKey(node.store.read, 'tls');
  if (stored && isStillGood(new X509Certificate(stored.certificate), names, now)) {
    return { key: stored.private_key, cert: stored.certificate };
  }
  // An elliptic-curve key keeps the handshake small, which a metered link pays for at each connection.
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const issuer = await findIssuer(node);
  const chain = issuer.certificate.role === 'root' ? '' : issuer.certificate.pem;
  const certificate = issue(issuer, createPublicKey(privateKey), [...new Set(names)], now) + chain;
  const key = privateKey.export({ type: 'pkcs8', format: 'pem' }).toString();
  await node.store.write((tx) => writeServerKey(tx, 'tls', { private_key: key, certificate }));
  return { key, cert: certificate };
}

/** Where the root's key is locked or on another server, this server's own authority stands in, under that same root. */
async function findIssuer(node: Node): Promise<Authority> {
  try {
    return await openRoot(node);
  } catch (error) {
    const membership = await readMembership(node);
    if (!(error instanceof Failure) || !membership) throw error;
    return { certificate: membership.certificate, privateKey: node.identity.privateKey };
  }
}

function isStillGood(certificate: X509Certificate, names: string[], now: number): boolean {
  const isCurrent =
    certificate.validFromDate.getTime() <= now && now + RENEW_WHEN_LEFT_MS < certificate.validToDate.getTime();
  return isCurrent && names.every((name) => (isIP(name) ? certificate.checkIP(name) : certificate.checkHost(name)));
}

/** Put together by hand, since node-forge knows only RSA keys. */
function issue(issuer: Authority, publicKey: KeyObject, names: string[], now: number): string {
  const { Type, Class, create, dateToUtcTime, dateToGeneralizedTime } = forge.asn1;
  const time = (at: number): Asn1 =>
    at < Date.UTC(2050, 0)
      ? primitive(Type.UTCTIME, dateToUtcTime(new Date(at)))
      : primitive(Type.GENERALIZEDTIME, dateToGeneralizedTime(new Date(at)));
  const extension = (id: string, ...items: Asn1[]): Asn1 => sequence(oid(id), octets(toDer(sequence(...items))));
  const alternativeName = (name: string): Asn1 =>
    isIP(name)
      ? tagged(NAME_TAG.ip, Buffer.from(bytesFromIP(name), 'latin1'))
      : tagged(NAME_TAG.dns, Buffer.from(name));
  const commonName = sequence(oid(OID.commonName), primitive(Type.UTF8, 'People Finder server'));
  const body = sequence(
    tagged(0, integer(2)),
    primitive(Type.INTEGER, `\x01${randomBytes(15).toString('latin1')}`),
    signatureAlgorithm(),
    childOf(fromDer(new X509Certificate(issuer.certificate.pem).raw), 0, 5),
    sequence(time(now - DAY), time(now - DAY + VALID_MS)),
    sequence(create(Class.UNIVERSAL, Type.SET, true, [commonName])),
    fromDer(publicKey.export({ type: 'spki', format: 'der' })),
    tagged(
      3,
      sequence(
        extension(OID.alternativeName, ...names.map(alternativeName)),
        extension(OID.purposes, oid(OID.serverAuth)),
        extension(OID.authorityKeyId, tagged(0, Buffer.from(issuer.certificate.fingerprint, 'hex'))),
      ),
    ),
  );
  return signedPem('CERTIFICATE', body, issuer.privateKey);
}
