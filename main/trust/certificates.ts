import { createPublicKey, type KeyObject, randomBytes, X509Certificate } from 'node:crypto';
import forge from 'node-forge';
import { MAX_AUTHORITY_NAME_LENGTH, MAX_STAFF_NAME_LENGTH } from '../../shared/api/accounts.ts';
import { Failure, messageOf } from '../../shared/failure.ts';
import type { Role } from '../../shared/roles.ts';
import {
  type Asn1,
  childOf,
  childrenOf,
  fromDer,
  octets,
  oid,
  SHA256_WITH_RSA,
  sequence,
  signedPem,
  tagged,
} from './der.ts';
import { fingerprintOf } from './keys.ts';

export type CertificateRole = Role | 'centre' | 'root';

export interface Certificate {
  pem: string;
  /** Lower-case hex. */
  serial: string;
  name: string;
  role: CertificateRole;
  /** Of the subject's key. */
  fingerprint: string;
  /** A claim, until `isIssuedBy` confirms it. */
  issuerFingerprint: string;
  publicKey: KeyObject;
  notBefore: number;
  notAfter: number;
}

export interface Authority {
  certificate: Certificate;
  privateKey: KeyObject;
}

export interface CertificateTerms {
  name: string;
  role: CertificateRole;
  publicKey: KeyObject;
  notBefore: number;
  notAfter: number;
}

export const MAX_CERTIFICATE_BYTES = 16_384;
const KEY_BITS = { least: 2048, most: 8192 };

// An authority must outlast a clock that was wrong on its first day. The end is RFC 5280's "no expiry".
const AUTHORITY_START = Date.UTC(2000, 0, 1);
const AUTHORITY_END = Date.UTC(9999, 11, 31, 23, 59, 59);

/** How many authorities may stand below each role; null for a role that is no authority. */
const PATH_LENGTH: Record<CertificateRole, number | null> = {
  root: 1,
  centre: 0,
  coordinator: null,
  caseworker: null,
  volunteer: null,
};

const OID = {
  commonName: '2.5.4.3',
  organisation: '2.5.4.10',
  unit: '2.5.4.11',
  displayName: '2.5.4.41',
  subjectKeyId: '2.5.29.14',
  alternativeName: '2.5.29.17',
  authorityKeyId: '2.5.29.35',
};
const DIRECTORY_NAME_TAG = 4;

// Exported by node-forge, but missing from its type declarations.
const { getTBSCertificate } = forge.pki as unknown as { getTBSCertificate(certificate: forge.pki.Certificate): Asn1 };

/** Reads one certificate issued by People Finder. It says nothing about whether to trust it. */
export function readCertificate(pem: string): Certificate {
  try {
    if (pem.length > MAX_CERTIFICATE_BYTES) throw new Error(`it is larger than ${MAX_CERTIFICATE_BYTES} bytes`);
    const x509 = new X509Certificate(pem);
    checkKey(x509.publicKey);
    const parsed = forge.pki.certificateFromAsn1(fromDer(x509.raw));
    const subject = childOf(fromDer(x509.raw), 0, 5);
    const role = roleOf(subject, parsed);
    const name =
      PATH_LENGTH[role] === null
        ? textOf(subject, OID.commonName)
        : textOf(childOf(extensionOf(parsed, OID.alternativeName), 0, 0), OID.displayName);
    return {
      pem: x509.toString(),
      serial: x509.serialNumber.toLowerCase(),
      name: checkedName(name, role),
      role,
      fingerprint: fingerprintOf(x509.publicKey),
      issuerFingerprint: forge.util.bytesToHex(String(childOf(extensionOf(parsed, OID.authorityKeyId), 0).value)),
      publicKey: x509.publicKey,
      notBefore: x509.validFromDate.getTime(),
      notAfter: x509.validToDate.getTime(),
    };
  } catch (error) {
    throw new Failure('bad-certificate', `This is not a People Finder certificate: ${messageOf(error)}`, {
      cause: error,
    });
  }
}

/** Whether this key signed the certificate and is the issuer it names. Dates, roles and revocation are the caller's. */
export function isIssuedBy(certificate: Certificate, issuerKey: KeyObject): boolean {
  return (
    certificate.issuerFingerprint === fingerprintOf(issuerKey) && new X509Certificate(certificate.pem).verify(issuerKey)
  );
}

export function createAuthority(options: {
  name: string;
  role: 'centre' | 'root';
  privateKey: KeyObject;
  now: number;
}): Certificate {
  const { name, role, privateKey, now } = options;
  const publicKey = createPublicKey(privateKey);
  const terms = { name, role, publicKey, notBefore: Math.min(now, AUTHORITY_START), notAfter: AUTHORITY_END };
  return build(terms, { role, fingerprint: fingerprintOf(publicKey) }, privateKey);
}

export function issueCertificate(issuer: Authority, terms: CertificateTerms): Certificate {
  const issuerDepth = PATH_LENGTH[issuer.certificate.role];
  if (issuerDepth === null) throw new Failure('not-an-authority', 'Staff cannot issue certificates.');
  if ((PATH_LENGTH[terms.role] ?? -1) >= issuerDepth) {
    throw new Failure('not-an-authority', `A ${issuer.certificate.role} cannot certify a ${terms.role}.`);
  }
  if (!(terms.notAfter > terms.notBefore)) throw new Failure('bad-validity', 'A certificate must end after it starts.');
  return build({ ...terms, notAfter: Math.min(terms.notAfter, AUTHORITY_END) }, issuer.certificate, issuer.privateKey);
}

function build(
  terms: CertificateTerms,
  issuer: Pick<Certificate, 'role' | 'fingerprint'>,
  issuerKey: KeyObject,
): Certificate {
  checkKey(terms.publicKey);
  const name = checkedName(terms.name, terms.role);
  const fingerprint = fingerprintOf(terms.publicKey);
  const pathLength = PATH_LENGTH[terms.role];

  const certificate = forge.pki.createCertificate();
  certificate.publicKey = forge.pki.publicKeyFromPem(
    terms.publicKey.export({ type: 'spki', format: 'pem' }).toString(),
  );
  certificate.serialNumber = newSerial();
  certificate.validity = { notBefore: new Date(terms.notBefore), notAfter: new Date(terms.notAfter) };
  certificate.siginfo.algorithmOid = SHA256_WITH_RSA;
  // An authority's distinguished name holds its fingerprint and not its name. A renamed or newly certified centre thus
  // keeps the very name that its earlier certificates point to.
  certificate.setSubject(distinguishedName(terms.role, pathLength === null ? name : fingerprint));
  certificate.setIssuer(distinguishedName(issuer.role, issuer.fingerprint));
  certificate.setExtensions([
    ...(pathLength === null ? staffExtensions() : authorityExtensions(name, pathLength)),
    { id: OID.subjectKeyId, value: octets(Buffer.from(fingerprint, 'hex')) },
    { id: OID.authorityKeyId, value: sequence(tagged(0, Buffer.from(issuer.fingerprint, 'hex'))) },
  ]);
  return readCertificate(signedPem('CERTIFICATE', getTBSCertificate(certificate), issuerKey));
}

function staffExtensions(): object[] {
  return [
    { name: 'basicConstraints', critical: true, cA: false },
    { name: 'keyUsage', critical: true, digitalSignature: true, nonRepudiation: true },
  ];
}

function authorityExtensions(name: string, pathLenConstraint: number): object[] {
  const displayName = forge.pki.distinguishedNameToAsn1({ attributes: [utf8Attribute(OID.displayName, name)] });
  return [
    { name: 'basicConstraints', critical: true, cA: true, pathLenConstraint },
    {
      name: 'keyUsage',
      critical: true,
      digitalSignature: true,
      keyEncipherment: true,
      keyCertSign: true,
      cRLSign: true,
    },
    { id: OID.alternativeName, value: sequence(tagged(DIRECTORY_NAME_TAG, displayName)) },
  ];
}

function distinguishedName(role: CertificateRole, commonName: string): forge.pki.CertificateField[] {
  return [
    utf8Attribute(OID.organisation, 'People Finder'),
    utf8Attribute(OID.unit, role),
    utf8Attribute(OID.commonName, commonName),
  ];
}

function utf8Attribute(type: string, value: string): forge.pki.CertificateField {
  // Despite its name and declared type, valueTagClass takes the string's ASN.1 type.
  return { type, value, valueTagClass: forge.asn1.Type.UTF8 as number };
}

/** 16 random bytes; the first is kept in 0x40..0x7f so that the integer is positive and needs no padding. */
function newSerial(): string {
  const bytes = randomBytes(16);
  bytes.writeUInt8(0x40 | (bytes.readUInt8(0) & 0x3f));
  return bytes.toString('hex');
}

export function checkedName(raw: string, role: CertificateRole): string {
  const name = raw.toWellFormed().normalize('NFC').replace(/\s+/gu, ' ').trim();
  const limit = PATH_LENGTH[role] === null ? MAX_STAFF_NAME_LENGTH : MAX_AUTHORITY_NAME_LENGTH;
  if (name === '') throw new Failure('bad-name', 'A certificate needs a name.');
  if ([...name].length > limit) throw new Failure('bad-name', `A name can have at most ${limit} characters.`);
  if (/[\p{Cc}\u202a-\u202e\u2066-\u2069]/u.test(name))
    throw new Failure('bad-name', 'A name cannot hold control characters.');
  return name;
}

function checkKey(key: KeyObject): void {
  // Asking for the details of a key over 16,384 bits leaves an error in OpenSSL, which fails the next private key loaded.
  const isHuge = key.export({ type: 'spki', format: 'der' }).length > 16_384 / 8;
  const bits = isHuge ? 0 : (key.asymmetricKeyDetails?.modulusLength ?? 0);
  if (key.asymmetricKeyType !== 'rsa' || bits < KEY_BITS.least || bits > KEY_BITS.most) {
    throw new Failure('bad-key', `The key must be an RSA key of ${KEY_BITS.least} to ${KEY_BITS.most} bits.`);
  }
}

function roleOf(subject: Asn1, certificate: forge.pki.Certificate): CertificateRole {
  const unit = textOf(subject, OID.unit);
  if (!Object.hasOwn(PATH_LENGTH, unit)) throw new Error('it names no known role');
  const role = unit as CertificateRole;
  const constraints = certificate.getExtension('basicConstraints') as {
    cA?: boolean;
    pathLenConstraint?: number;
  } | null;
  if ((constraints?.cA ? constraints.pathLenConstraint : null) !== PATH_LENGTH[role]) {
    throw new Error(`its constraints are not those of a ${role}`);
  }
  return role;
}

function textOf(name: Asn1, type: string): string {
  const attribute = childrenOf(name).find((each) => childOf(each, 0, 0).value === oid(type).value);
  const value = attribute && childOf(attribute, 0, 1).value;
  if (typeof value !== 'string') throw new Error('it lacks a name or a role');
  return Buffer.from(value, 'latin1').toString('utf8');
}

function extensionOf(certificate: forge.pki.Certificate, id: string): Asn1 {
  const extension = (certificate.extensions as { id: string; value: string }[]).find((each) => each.id === id);
  if (!extension) throw new Error(`it lacks the extension ${id}`);
  return forge.asn1.fromDer(extension.value);
}
